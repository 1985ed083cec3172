//! Products of powers of numbered variables.

/// One byte for each exponent, so that a product is a few additions.
/// The order is lexicographic, with variable 0 the most significant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial([u64; 8]);

/// The top bit of each byte stays clear, to show overflow and borrowing.
const GUARD: u64 = 0x8080_8080_8080_8080;

impl Monomial {
    pub const ONE: Self = Self([0; 8]);
    /// Variables are numbered below this.
    pub const VARIABLES: usize = 64;

    /// `None` for a variable or an exponent that is out of range.
    pub fn power(variable: usize, exponent: usize) -> Option<Self> {
        (variable < Self::VARIABLES && exponent < 128).then(|| Self::ONE.with(variable, exponent))
    }

    /// The same with another exponent, which must be below 128.
    pub fn with(mut self, variable: usize, exponent: usize) -> Self {
        let shift = 56 - 8 * (variable % 8);
        let word = &mut self.0[variable / 8];
        *word = *word & !(0xff << shift) | (exponent as u64) << shift;
        self
    }

    pub fn exponent(&self, variable: usize) -> usize {
        self.0.get(variable / 8).map_or(0, |word| word.to_be_bytes()[variable % 8].into())
    }

    /// Each variable that occurs, with its exponent.
    pub fn powers(self) -> impl Iterator<Item = (usize, usize)> {
        let words = self.0.into_iter().enumerate().filter(|&(_, word)| word != 0);
        words.flat_map(|(index, word)| {
            let bytes = word.to_be_bytes().into_iter().enumerate();
            bytes
                .filter(|&(_, byte)| byte != 0)
                .map(move |(at, byte)| (8 * index + at, byte.into()))
        })
    }

    pub fn degree(&self) -> usize {
        self.powers().map(|(_, exponent)| exponent).sum()
    }

    /// `None` if an exponent passes 127.
    #[inline]
    pub fn times(&self, other: &Self) -> Option<Self> {
        let (mut product, mut seen) = (*self, 0);
        for index in 0..8 {
            product.0[index] += other.0[index];
            seen |= product.0[index];
        }
        (seen & GUARD == 0).then_some(product)
    }

    /// `None` unless the other divides this one.
    #[inline]
    pub fn over(&self, other: &Self) -> Option<Self> {
        let mut quotient = *self;
        for index in 0..8 {
            let difference = (self.0[index] | GUARD) - other.0[index];
            if difference & GUARD != GUARD {
                return None;
            }
            quotient.0[index] = difference & !GUARD;
        }
        Some(quotient)
    }

    /// The greatest common divisor.
    pub fn common(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|index| {
            let (a, b) = (self.0[index], other.0[index]);
            let b_is_less = ((((a | GUARD) - b) & GUARD) >> 7) * 0xff;
            b & b_is_less | a & !b_is_less
        }))
    }

    /// A monomial in which just the variables of either occur.
    pub(super) fn union(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }
}
