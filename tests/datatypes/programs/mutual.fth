-- accept
-- main: (true, (3, (1, true)))
type Tree a = a × Forest a
with Forest a = Unit + Tree a × Forest a
def rec even n = if n == 0 then true else odd (n - 1)
with odd n = if n == 0 then false else even (n - 1)
def rec size : ∀a. Tree a → Int = λ(_, children). 1 + sizes children
with sizes : ∀a. Forest a → Int = λf. case f of { inl () → 0 | inr (t, rest) → size t + sizes rest }
def leaf (x : Int) : Tree Int = (x, inl ())
def partial : ∀a. a → _ = λx. (x, x)
def pack : ∃s. s × (s → Int) = λk. k (true, λb. if b then 1 else 0)
def main =
  let rec f x = g x with g x = x in
  let (id, _) = (λx. x, 0) in
  (f (even 4), size ((0, inr (leaf 1, inr (leaf 2, inl ()))) : Tree _), id (pack (λ(s, read). read s)), id (fst (partial true)))
