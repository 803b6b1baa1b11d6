-- accept
-- main: 10
type Term a =
  | Const : a → Term a
  | Lam : ∀b c. (b → Term c) → Term (b → c)
  | App : ∀b. Term (b → a) → Term b → Term a
  | Fix : ∀b c. Term ((b → c) → b → c) → Term (b → c)
def rec eval : ∀a. Term a → a =
  λt. case t of
    { Const x → x
    | Lam f → λx. eval (f x)
    | App f x → eval f (eval x)
    | Fix f → let rec go x = eval f go x in go }
def sum = Fix (Lam (λagain. Lam (λn. Const (if n == 0 then 0 else n + again (n - 1)))))
def main = eval (App sum (Const 4))
