pub e =
    | #[left(1)] e "+" e
    | #[right(1)] e "-" e
    | #[prec(2)] e "*" e
    | e "?"
    | #[prec(3)] "!" e
    | #[prec(3)] e "!"
    | #[nonassoc(4)] "~" e
    | #[prec(5)] "(" e ")"
    | "n";
