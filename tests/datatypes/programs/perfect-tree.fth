-- accept
-- main: (8, 3)
type Z
type S n
type Nat n = | Zero : Nat Z | Succ : ∀m. Nat m → Nat (S m)
type Tree a n = | Leaf : a → Tree a Z | Node : ∀m. Tree a m → Tree a m → Tree a (S m)
def rec full : ∀a n. Nat n → a → Tree a n =
  λn x. case n of { Zero → Leaf x | Succ m → let half = full m x in Node half half }
def rec mirror : ∀a n. Tree a n → Tree a n =
  λt. case t of { Leaf _ → t | Node l r → Node (mirror r) (mirror l) }
def rec depth : ∀a n. Tree a n → Nat n = λt. case t of { Leaf _ → Zero | Node l _ → Succ (depth l) }
def rec sum : ∀n. Tree Int n → Int = λt. case t of { Leaf x → x | Node l r → sum l + sum r }
def rec count : ∀n. Nat n → Int = λn. case n of { Zero → 0 | Succ m → 1 + count m }
def tree = mirror (full (Succ (Succ (Succ Zero))) 1)
def main = (sum tree, count (depth tree))
