-- calculus: ml.calculus
def twice = λf. λx. f (f x)
def swap : α × β → β × α = λp. (snd p, fst p)
def main = let id = λx. x in swap (id true, twice (λn. n + id 3) 1)
