-- accept
-- main: (true, 4)
type Chain a b = | Id : Chain a a | Step : ∀m. (a → m) → Chain m b → Chain a b
def rec run : ∀a b. Chain a b → a → b = λc x. case c of { Id → x | Step f rest → run rest (f x) }
def rec append : ∀a b c. Chain a b → Chain b c → Chain a c =
  λfront back. case front of { Id → back | Step f rest → Step f (append rest back) }
def rec length : ∀a b. Chain a b → Int = λc. case c of { Id → 0 | Step _ rest → 1 + length rest }
def steps = append (Step (λn. n + 1) (Step (λn. (n, n)) Id)) (Step (λ(x, y). x * y) (Step (λn. n == 9) Id))
def main = (run steps 2, length steps)
