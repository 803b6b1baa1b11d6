-- accept
-- main: (3, (true, 4))
type Eq a b = | Refl : Eq a a
type List a = | Nil : List a | Cons : a → List a → List a
def cast : ∀a b. Eq a b → a → b = λRefl x. x
def symmetric : ∀a b. Eq a b → Eq b a = λe. let Refl = e in Refl
def transitive : ∀a b c. Eq a b → Eq b c → Eq a c = λRefl Refl. Refl
def lists : ∀a b. Eq a b → Eq (List a) (List b) = λRefl. Refl
def arrows : ∀a b c d. Eq a b → Eq c d → Eq (a → c) (b → d) = λRefl Refl. Refl
def head d l = case l of { Nil → d | Cons x _ → x }
def main =
  (cast (transitive Refl (symmetric Refl)) 3,
   head false (cast (lists Refl) (Cons true Nil)),
   cast (arrows Refl Refl) (λn. n + 1) 3)
