-- A program in two files. The `main` that ends list.fth is left out.
import "list.fth"

def rec upto n = if n == 0 then Nil else Cons n (upto (n - 1))

def main = fold (λx y. x + y) 0 (map (λn. n * n) (upto 10))
