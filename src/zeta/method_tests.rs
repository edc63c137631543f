//! Every method, forced in turn on the same random fields, must agree with counting or with each other.

use num_bigint::BigInt;
use num_integer::Integer;

use super::cohomology::{self, Pace};
use super::dispatch::{from_parts, obeys_weil, stable_rank};
use super::method::{Method, Plan, find};
use super::part::Part;
use super::{LPolynomial, counting, l_polynomial};
use crate::algebra::integer::{IntegerPolynomial, log2};
use crate::function_field::FunctionField;
use crate::function_field::samples::{SMALL_SIZES, field, random_field};
use crate::runtime::Random;

type Family = (&'static str, fn(Method) -> bool);

const CHARACTERS: Family = ("characters", |method| matches!(method, Method::Characters(_)));
const STEPS: Family = ("steps", |method| matches!(method, Method::Cohomology(_, _, Pace::Steps)));
const BLOCKS: Family = ("blocks", |method| matches!(method, Method::Cohomology(_, _, Pace::Blocks)));
const CANDIDATES: Family = ("candidates", |method| matches!(method, Method::Candidates(..)));
const CUBICS: Family = ("cubic factors", |method| matches!(method, Method::CubicFactors(..)));
const SEARCH: Family = ("search", |method| method == Method::Search);

/// Random fields over their exact constants, with at most 2^bits points to count.
fn fields(sizes: &'static [u128], largest_genus: u64, bits: f64) -> impl Iterator<Item = FunctionField> {
    let field = move |seed| random_field(&mut Random::new(seed), sizes, largest_genus).over_exact_constants().unwrap();
    (0..).map(field).filter(move |field| field.genus() as f64 * log2(field.constants().size()) <= bits)
}

/// Forces the family on each part where it decides, and says on how many parts it did.
fn force(field: &FunctionField, (name, family): Family, expected: &LPolynomial) -> usize {
    let parts = Part::all(field);
    let mut decided = 0;
    for (part, factor) in parts.iter().zip(&expected.factors) {
        let below = expected.factors.iter().filter(|f| f.order < part.order && part.order.is_multiple_of(f.order));
        let cofactor = below.map(|f| f.polynomial.evaluate(&1.into())).product();
        let is_quick = |plan: &Plan| plan.seconds < 0.02 || matches!(plan.method, Method::CubicFactors(_));
        if let Some(found) = find(part, &cofactor, &|plan| family(plan.method) && is_quick(plan)).unwrap() {
            assert_eq!(found.polynomial, factor.polynomial, "{name}, order {}, {field}", part.order);
            decided += 1;
        }
    }
    decided
}

fn by(field: &FunctionField, (_, family): Family) -> LPolynomial {
    from_parts(field, &Part::all(field), &|plan| family(plan.method) || plan.method == Method::Symmetry)
        .unwrap()
        .unwrap()
}

fn assert_all_agree(fields: impl Iterator<Item = FunctionField>, oracle: Family, families: &[(Family, usize)]) {
    let mut uses = vec![0; families.len()];
    for field in fields {
        let expected = by(&field, oracle);
        assert!(obeys_weil(&expected, field.genus() as usize), "{field}");
        if counting::seconds(&field) < 0.02 {
            assert_eq!(expected.polynomial, counting::l_polynomial(&field).unwrap(), "{field}");
        }
        assert_eq!(l_polynomial(&field).unwrap().polynomial, expected.polynomial, "{field}");
        uses.iter_mut().zip(families).for_each(|(uses, (family, _))| *uses += force(&field, *family, &expected));
    }
    for (uses, ((name, _), least)) in uses.iter().zip(families) {
        assert!(uses >= least, "{name} decided only {uses} parts");
    }
}

#[test]
fn all_methods_agree_with_counting_in_small_characteristic() {
    assert_all_agree(fields(SMALL_SIZES, 12, 16.0).take(300), CHARACTERS, &[(STEPS, 150)]);
    assert_all_agree(fields(SMALL_SIZES, 3, 16.0).take(40), CHARACTERS, &[(CANDIDATES, 3), (SEARCH, 3)]);
}

#[test]
fn all_methods_agree_with_counting_in_middling_characteristic() {
    let families = [(STEPS, 40), (BLOCKS, 30), (CANDIDATES, 8), (SEARCH, 5)];
    assert_all_agree(fields(&[61, 67, 71, 73, 97, 101, 103, 67 * 67], 3, 21.0).take(90), CHARACTERS, &families);
}

#[test]
fn the_p_adic_methods_agree_beyond_counting() {
    let fields = fields(&[4, 27, 1009, 1013, 2003, 2017, 503 * 503], 9, 90.0).filter(|field| field.genus() > 2);
    assert_all_agree(fields.take(20), STEPS, &[(BLOCKS, 8), (CANDIDATES, 1), (CHARACTERS, 2)]);
}

#[test]
fn one_eigenspace_determines_two_conjugate_cubics() {
    let is_cubic = |field: &FunctionField| Part::all(field).iter().any(super::cubic_factors::applies);
    assert_all_agree(fields(&[373, 397, 409], 5, 60.0).filter(is_cubic).take(12), STEPS, &[(CUBICS, 10)]);
}

#[test]
fn curves_with_vanishing_coefficients_are_decided() {
    let binomial = |(q, n, degree): (u128, u64, usize)| field(q, n, &[vec![2], vec![0; degree - 1], vec![1]].concat());
    let shapes =
        [(7, 3, 5), (13, 3, 7), (11, 5, 3), (37, 3, 4), (43, 3, 4), (67, 3, 5), (41, 4, 5), (43, 6, 4), (71, 2, 5)];
    assert_all_agree(shapes.into_iter().map(binomial), STEPS, &[(CHARACTERS, 5), (CUBICS, 0), (CANDIDATES, 0)]);
}

#[test]
fn the_recurrence_gives_the_cartier_matrix_and_that_the_p_rank() {
    for field in fields(&[2, 3, 4, 9, 27, 101, 103, 101 * 101, 1009], 6, 40.0).take(120) {
        let matrix = cohomology::cartier_matrix(&field).unwrap();
        assert!(matrix == field.cartier_matrix().unwrap(), "{field}");
        let (l, p) = (l_polynomial(&field).unwrap(), BigInt::from(field.constants().characteristic().clone()));
        let degree = l.polynomial.coefficients().iter().rposition(|c| !c.is_multiple_of(&p));
        assert_eq!(Some(stable_rank(matrix) as usize), degree, "{field}");
    }
}

#[test]
fn the_final_check_rejects_impostors() {
    let passes = |coefficients: [i64; 5]| {
        let polynomial = IntegerPolynomial::new(coefficients.map(BigInt::from).to_vec());
        obeys_weil(&LPolynomial { polynomial, size: 11u32.into(), factors: vec![] }, 2)
    };
    assert!(passes([1, 1, -9, 11, 121]));
    assert!(!passes([1, 1, -9, 12, 121]));
    assert!(!passes([1, 1, -30, 11, 121]));
}
