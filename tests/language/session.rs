//! The Rust interface, and what a failed statement leaves behind.

use radical_fields::Session;

fn text(session: &mut Session, source: &str) -> String {
    session.evaluate(source).unwrap()[0].to_string()
}

#[test]
fn a_failed_statement_leaves_everything_as_it_was() {
    let mut session = Session::new();
    session.evaluate("let K = radical(y^5 = x^3 + 1, q=7); let v = [1, 2]; let s = \"a\"").unwrap();
    for failure in [
        "for i in 1..3 { v = v + [i]; v[1] = i; s = s + s; let new = i; GF(5); assert(i < 3) }",
        "v = v + 1",
        "v[1][1] = 0",
        "let [v, [s, new]] = [0, [0]]",
        "let K = radical(y^2 = x + 1/0, q=5)",
        "v = [0]; )",
    ] {
        assert!(session.evaluate(failure).is_err(), "{failure}");
        assert_eq!(text(&mut session, "[v, s, genus(), K.genus()]"), "[[1, 2], \"a\", 4, 4]", "{failure}");
        assert!(session.get("new").is_none(), "{failure}");
    }
}

#[test]
fn an_interrupt_undoes_only_the_running_statement() {
    let mut session = Session::new();
    let interrupter = session.interrupter();
    let source = "let n = 1; while true { n = n + 1; print(n) }";
    let error = session.evaluate_with(source, |_| interrupter.interrupt()).unwrap_err();
    assert_eq!((error.message(), error.position()), ("interrupted", Some((1, 12))));
    assert_eq!(text(&mut session, "n"), "1");
}

#[test]
fn values_can_be_taken_apart() {
    let values = Session::new().evaluate("[1 == 1, 2^63, -5]").unwrap()[0].to_list().unwrap();
    assert_eq!((values[0].to_bool(), values[1].to_i64(), values[2].to_i64()), (Some(true), None, Some(-5)));
    assert_eq!(values[1].type_name(), "integer");
}
