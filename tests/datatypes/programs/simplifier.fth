-- accept
-- main: (3, 5)
type Exp a =
  | Val : a → Exp a
  | Lit : Int → Exp Int
  | Add : Exp Int → Exp Int → Exp Int
  | IsZero : Exp Int → Exp Bool
  | If : Exp Bool → Exp a → Exp a → Exp a
  | Pair : ∀b c. Exp b → Exp c → Exp (b × c)
  | Fst : ∀b. Exp (a × b) → Exp a
def rec simplify : ∀a. Exp a → Exp a =
  λe. case e of
    { Add (Lit 0) y → simplify y
    | Add x (Lit 0) → simplify x
    | Add (Lit m) (Lit n) → Lit (m + n)
    | Add x y → Add (simplify x) (simplify y)
    | IsZero (Lit n) → Val (n == 0)
    | If (Val true) x _ → simplify x
    | If c x y → If (simplify c) (simplify x) (simplify y)
    | Pair x y → Pair (simplify x) (simplify y)
    | other → other }
def rec size : ∀a. Exp a → Int =
  λe. case e of
    { Add x y → 1 + size x + size y
    | Pair x y → 1 + size x + size y
    | If c x y → 1 + size c + size x + size y
    | IsZero x → 1 + size x
    | Fst p → 1 + size p
    | _ → 1 }
def rec eval : ∀a. Exp a → a =
  λe. case e of
    { Val x → x | Lit n → n | Add x y → eval x + eval y | IsZero x → eval x == 0
    | If c x y → eval (if eval c then x else y)
    | Pair x y → (eval x, eval y) | Fst p → fst (eval p) }
def sample = Pair (Add (Lit 0) (Add (Lit 2) (Lit 3))) (IsZero (Lit 1))
def main = (size (simplify sample), eval (Fst (simplify sample)))
