-- Lists, for other programs to import. No constructor refines the parameter,
-- so there are no equations, and no branch is blocked.
type List a =
  | Nil : List a
  | Cons : a → List a → List a

def rec fold f z l = case l of { Nil → z | Cons x rest → f x (fold f z rest) }
def map f = fold (λx. Cons (f x)) Nil
def append front back = fold Cons back front

def main = map (λn. n * n) (append (Cons 1 Nil) (Cons 2 (Cons 3 Nil)))
