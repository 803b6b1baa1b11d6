-- A typed `printf`. The type of a format says which arguments it takes, so the
-- number of `printf`'s arguments depends on the value of its first.
type Piece =
  | Number : Int → Piece
  | Truth : Bool → Piece
  | Space : Piece
type Text =
  | End : Text
  | Then : Piece → Text → Text

type Format t =
  | Done : Format Text
  | Gap : Format t → Format t
  | D : ∀r. Format r → Format (Int → r)
  | B : ∀r. Format r → Format (Bool → r)

def rec print : ∀t. (Text → Text) → Format t → t =
  λbefore format.
    let after piece text = before (Then piece text) in
    case format of
      { Done → before End
      | Gap rest → print (after Space) rest
      | D rest → λn. print (after (Number n)) rest
      | B rest → λb. print (after (Truth b)) rest }

def printf format = print (λtext. text) format

-- "%d %b"
def main = printf (D (Gap (B Done))) 42 true
