-- accept
-- main: (3, 30)
type Op s a = | Get : Op s s | Put : s → Op s Unit
type Prog s a = | Return : a → Prog s a | Bind : ∀b. Op s b → (b → Prog s a) → Prog s a
def rec bind m f = case m of { Return x → f x | Bind op k → Bind op (λx. bind (k x) f) }
def rec run : ∀s a. Prog s a → s → a × s =
  λm s. case m of
    { Return x → (x, s)
    | Bind Get k → run (k s) s
    | Bind (Put t) k → run (k ()) t }
def get = Bind Get Return
def put s = Bind (Put s) Return
def main = run (bind get (λn. bind (put (n * 10)) (λ(). Return n))) 3
