-- A typed evaluator. `Exp a` holds only the expressions of type a, so `eval`
-- needs no tags and cannot fail. Each branch learns what a is: in the first,
-- a δ opens `a ≡ Int`, and that lets n have type a.
type Exp a =
  | Lit : Int → Exp Int
  | Less : Exp Int → Exp Int → Exp Bool
  | If : Exp Bool → Exp a → Exp a → Exp a
  | Pair : ∀b c. Exp b → Exp c → Exp (b × c)

def rec eval : ∀a. Exp a → a =
  λe.
    case e of
      { Lit n → n
      | Less x y → eval x < eval y
      | If c x y → if eval c then eval x else eval y
      | Pair x y → (eval x, eval y) }

def main = eval (Pair (If (Less (Lit 3) (Lit 1)) (Lit 1) (Lit 2)) (Lit 7))
