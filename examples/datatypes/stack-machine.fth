-- A stack machine that cannot underflow, and a compiler to it. `Code s t` takes
-- a stack of type s to one of type t, and a stack is a nest of pairs.
type Exp a =
  | Lit : Int → Exp Int
  | Plus : Exp Int → Exp Int → Exp Int
  | Less : Exp Int → Exp Int → Exp Bool
  | If : Exp Bool → Exp a → Exp a → Exp a

type Code s t =
  | Push : Int → Code s (Int × s)
  | Add : ∀r. Code (Int × Int × r) (Int × r)
  | Compare : ∀r. Code (Int × Int × r) (Bool × r)
  | Branch : ∀r. Code r t → Code r t → Code (Bool × r) t
  | Then : ∀u. Code s u → Code u t → Code s t

def rec run : ∀s t. Code s t → s → t =
  λcode stack.
    case (code, stack) of
      { (Push n, _) → (n, stack)
      | (Add, (y, x, rest)) → (x + y, rest)
      | (Compare, (y, x, rest)) → (x < y, rest)
      | (Branch yes no, (test, rest)) → run (if test then yes else no) rest
      | (Then first second, _) → run second (run first stack) }

-- Whatever is on the stack, the code of an expression pushes its value.
def rec compile : ∀a s. Exp a → Code s (a × s) =
  λe.
    case e of
      { Lit n → Push n
      | Plus x y → Then (compile x) (Then (compile y) Add)
      | Less x y → Then (compile x) (Then (compile y) Compare)
      | If c x y → Then (compile c) (Branch (compile x) (compile y)) }

def main =
  run (compile (If (Less (Lit 1) (Lit 2)) (Plus (Lit 20) (Lit 22)) (Lit 0))) ()
