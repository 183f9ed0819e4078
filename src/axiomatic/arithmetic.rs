//! C's operators on integers of a fixed width.

/// The number of bits at which values wrap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Width {
    #[default]
    Int = 32,
    Long = 64,
}

impl Width {
    pub fn wrap(self, value: i128) -> i64 {
        match self {
            Width::Int => (value as i32).into(),
            Width::Long => value as i64,
        }
    }
}

/// A binary operator. A comparison gives 1 or 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// The right operand, which is what an exchange writes.
    Replace,
}

impl Operator {
    /// The result before it is wrapped, or what makes it undefined.
    pub(super) fn apply(self, left: i64, right: i64, width: Width) -> Result<i128, &'static str> {
        let (left, right) = (i128::from(left), i128::from(right));
        Ok(match self {
            Operator::Divide | Operator::Remainder if right == 0 => return Err("divides by zero"),
            Operator::ShiftLeft | Operator::ShiftRight if !(0..width as i128).contains(&right) => {
                return Err("shifts by a negative count, or by the whole width or more");
            }
            Operator::Add => left + right,
            Operator::Subtract => left - right,
            Operator::Multiply => left * right,
            Operator::Divide => left / right,
            Operator::Remainder => left % right,
            Operator::And => left & right,
            Operator::Or => left | right,
            Operator::Xor => left ^ right,
            Operator::ShiftLeft => left << right,
            Operator::ShiftRight => left >> right,
            Operator::Equal => (left == right).into(),
            Operator::NotEqual => (left != right).into(),
            Operator::Less => (left < right).into(),
            Operator::LessEqual => (left <= right).into(),
            Operator::Greater => (left > right).into(),
            Operator::GreaterEqual => (left >= right).into(),
            Operator::Replace => right,
        })
    }
}
