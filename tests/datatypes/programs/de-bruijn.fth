-- accept
-- main: 12
type Var g a = | Here : ∀r. Var (a × r) a | There : ∀b r. Var r a → Var (b × r) a
type Term g a =
  | Var : Var g a → Term g a
  | Num : Int → Term g Int
  | Add : Term g Int → Term g Int → Term g Int
  | Lam : ∀b c. Term (b × g) c → Term g (b → c)
  | App : ∀b. Term g (b → a) → Term g b → Term g a
def rec lookup : ∀g a. Var g a → g → a =
  λv env. case (v, env) of { (Here, (x, _)) → x | (There w, (_, rest)) → lookup w rest }
def rec eval : ∀g a. g → Term g a → a =
  λenv t. case t of
    { Var v → lookup v env
    | Num n → n
    | Add x y → eval env x + eval env y
    | Lam body → λx. eval (x, env) body
    | App f x → eval env f (eval env x) }
def main = eval () (App (App (Lam (Lam (Add (Var Here) (Var (There Here))))) (Num 5)) (Num 7))
