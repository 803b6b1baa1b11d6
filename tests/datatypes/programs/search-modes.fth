-- accept
-- main: (2, (0, 9))
type Option a = | None : Option a | Some : a → Option a
type List a = | Nil : List a | Cons : a → List a → List a
type Mode a r = | Maybe : Mode a (Option a) | Default : a → Mode a a
def find : ∀a r. Mode a r → (a → Bool) → List a → r =
  λmode test.
    let rec go : List a → r = λl. case l of
      { Nil → case mode of { Maybe → None | Default x → x }
      | Cons x rest → if test x then case mode of { Maybe → Some x | Default _ → x } else go rest }
    in go
def numbers = Cons 1 (Cons 2 Nil)
def value o = case o of { Some n → n | None → 0 }
def main =
  (value (find Maybe (λn. 1 < n) numbers), value (find Maybe (λn. 5 < n) numbers),
   find (Default 9) (λn. 5 < n) numbers)
