use trackproof_layout::Dimension::{Acceleration, Gradient, Length, Speed, Time};
use trackproof_layout::quantity;

use crate::exact;

#[test]
fn are_exact() {
    for (text, dimension, value) in [
        ("12", Length, "12"),
        ("900m", Length, "900"),
        ("0.1 KM", Length, "100"),
        ("1.5e-2 km", Length, "15"),
        ("1E+3", Length, "1000"),
        (".5", Length, "0.5"),
        ("+3", Length, "3"),
        ("010 m", Length, "10"),
        ("1 ft", Length, "0.3048"),
        ("1 yd", Length, "0.9144"),
        ("80 ch", Length, "1609.344"),
        ("1 mi", Length, "1609.344"),
        ("1\u{202f}500\u{a0}m", Length, "1500"),
        ("1_000_000", Length, "1000000"),
        ("0.30000000000000000000000000000001", Length, "0.30000000000000000000000000000001"),
        ("0,5 s", Time, "0.5"),
        ("0,125 s", Time, "0.125"),
        ("1234,567 s", Time, "1234.567"),
        ("250 ms", Time, "0.25"),
        ("1.5 min", Time, "90"),
        ("2h", Time, "7200"),
        ("0", Speed, "0"),
        ("7 m/s", Speed, "7"),
        ("100 KM/H", Speed, "250/9"),
        ("36 km / h", Speed, "10"),
        ("36 kph", Speed, "10"),
        ("100 mph", Speed, "44.704"),
        ("0.9", Acceleration, "0.9"),
        ("1 m/s2", Acceleration, "1"),
        ("1 m/s^2", Acceleration, "1"),
        ("1 m/s²", Acceleration, "1"),
        ("9 %g", Acceleration, "0.8829"),
        ("12.5% G", Acceleration, "1.22625"),
        ("0.0", Gradient, "0"),
        ("−8 permille", Gradient, "-0.008"),
        ("12.5‰", Gradient, "0.0125"),
        ("-3 %", Gradient, "-0.03"),
        ("1 in 200", Gradient, "0.005"),
        ("-1 IN 37.5", Gradient, "-2/75"),
        ("1:200", Gradient, "0.005"),
    ] {
        assert_eq!(quantity(text, dimension), Ok(exact(value)), "{text}");
    }
}

#[test]
fn are_refused_with_the_cause() {
    for (text, dimension, cause) in [
        ("40", Speed, "ambiguous"),
        ("3", Gradient, "ambiguous"),
        ("40 km/h", Length, "is a speed, not a length"),
        ("5 m", Time, "is a length, not a time"),
        ("1 m/s", Acceleration, "is a speed"),
        ("9 %", Acceleration, "is a gradient, not an acceleration"),
        ("9 %g", Gradient, "is an acceleration, not a gradient"),
        ("1,500 m", Length, "comma"),
        ("1,500,000 m", Length, "comma"),
        ("1.500,5 m", Length, "comma"),
        ("1,50.5 m", Length, "comma"),
        ("1, 5 m", Length, "comma"),
        ("1 in 1,000", Gradient, "comma"),
        ("1 50 m", Length, "not a known unit"),
        ("1.2.3 m", Length, "not a known unit"),
        ("1 mi 20 ch", Length, "not a known unit"),
        ("5 mm", Length, "not a known unit"),
        ("1:30", Time, "not a known unit"),
        ("1/2", Length, "not a known unit"),
        ("0x10", Length, "not a known unit"),
        ("1 in 0", Gradient, "above 0"),
        ("1 in -200", Gradient, "above 0"),
        ("1 in 200 %", Gradient, "plain number"),
        ("", Length, "number"),
        ("--1", Length, "number"),
        (".inf", Length, "number"),
        ("1e999999999999", Length, "limit"),
        ("1e-31", Length, "limit"),
        ("1e13", Length, "limit"),
        (&"1".repeat(61), Length, "60 digits"),
    ] {
        let message = quantity(text, dimension).expect_err(text).message;
        assert!(message.contains(cause), "{text}: {message}");
    }
}
