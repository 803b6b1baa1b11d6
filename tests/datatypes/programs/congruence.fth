-- accept
-- main: 1
type List a = | Nil : List a | Cons : a → List a → List a
type Rose a = | Node : a → List (Rose a) → Rose a
type Nest a = a + Nest (a × a)
type Sink a = | Sink : (a → Int) → Sink a | Both : Sink a → Sink a → Sink a
type Exp a = | Lit : Int → Exp Int | Pair : ∀b c. Exp b → Exp c → Exp (b × c) | Val : a → Exp a
type Even a = | Stop : Even a | More : a → Odd a → Even a
with Odd a = | Next : Even a → Odd a
type Stream a = | Stream : ∀s. s → (s → a × s) → Stream a
type Bounded a = | Bounded : ∀(b ▷ Int). b → a → Bounded a
type Map k v
type Index k v = | Index : Map k Int → v → Index k v
lemma rose : Rose Int ▷ Rose ⊤
lemma nest : Nest Int ▷ Nest ⊤
lemma sink : Sink ⊤ ▷ Sink Int
lemma exp : ∀a (b | a ≡ b). List (Exp a) ▷ List (Exp b)
lemma odd : Odd (∀a. a → a) ▷ Odd (Int → Int)
lemma stream : Stream (List ⊥) ▷ Stream (List Int)
lemma bounded : Bounded Int ▷ Bounded ⊤
lemma index : Index Bool Int ▷ Index Bool ⊤
lemma knot : (μx. Int × List x) ▷ μx. ⊤ × List x
def main = case Bounded 1 () of { Bounded n _ → (n : Int) }
