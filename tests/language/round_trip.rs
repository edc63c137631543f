//! What is printed can be typed back in, and is equal.

use radical_fields::Session;

const FIELDS: [&str; 8] = [
    "radical(y^5 = x^3 + 1, q=7)",
    "radical(y^6 = x^2*(x + 1)^3*(x^2 + 2), q=5)",
    "radical(y^3 = (x + a)/(x^2 + x + a)^2, q=4)",
    "radical(y^4 = a*x^4 + x, q=9, modulus=a^2 + 1)",
    "radical(y^4 = 3*(x^3 + x + 1)^2, q=7)",
    "radical(y^2 = x^3 + x^2, q=3)",
    "radical(y^2 = 2, q=5)",
    "radical(y = x^2, q=2)",
];

const VALUES: &str = "
    fn quotient() = random_polynomial(random(0..2))/random_polynomial(random(0..2))
    let all_places = places(K, 1) + places(K, 2) + places(K, 3) + infinite_places(K) + ramified_places(K)
    let values = [K, constant_field(K), -7/2, \"a\\\"\\n\", [x, [y]]] + all_places
    for i in 1..25 {
        let f = sum([quotient()*y^random(0..5) for j in 1..random(1..3)])
        values = values + [f, quotient(), random(constant_field(K)), sum([random(-3..3)*random(all_places) for j in 1..3])]
    }
    [[value] for value in values]";

#[test]
fn elements_places_and_divisors() {
    for field in FIELDS {
        let mut session = Session::new();
        let values = session.evaluate(&format!("let K = {field}\n{VALUES}")).unwrap()[0].to_list().unwrap();
        for (index, value) in values.iter().enumerate() {
            let outcome = session.evaluate(&format!("{value} == [values[{}]]", index + 1));
            let answer = outcome.unwrap_or_else(|error| panic!("in {field}: {error}"));
            assert_eq!(answer[0].to_bool(), Some(true), "{value} in {field}");
        }
    }
}
