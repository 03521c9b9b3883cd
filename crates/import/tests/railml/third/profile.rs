//! Locations, limits, gradients and stops.

use super::*;

fn limit(attributes: &str, inside: &str) -> String {
    format!("<speedSection id='v' {attributes}>{inside}</speedSection>")
}

#[test]
fn every_kind_of_position_means_the_same_place() {
    let by_mileage = "><linearCoordinate positioningSystemRef='km' measure='11.395'/>";
    let place = |import: Import| entries(&import, "signalIS Home");
    let line = [(0, "measure='10'/>"), (3001, "measure='11.5005'/>")];
    let line = line.map(|(x, old)| (old, format!("{old}<geometricCoordinate x='{x}' y='0'/>")));
    for new in [" pos='1395'>", " intrinsicCoord='0.92969010'>", "><geometricCoordinate x='2790' y='4'/>"] {
        let changed = fork(&[(line[0].0, &line[0].1), (line[1].0, &line[1].1), (by_mileage, new)]);
        assert_eq!(place(changed), place(fork(&[])), "{new}");
    }
    assert_has(&fork(&[]), "signalIS Home", "at: 595 m");
    assert_noted(&fork(&[(by_mileage, &format!(" pos='1300'{by_mileage}"))]), "positions that differ");
}

#[test]
fn a_limit_holds_on_its_stretch_in_whichever_order_its_bounds_come() {
    for bounds in [
        "posBegin='200' posEnd='500'",
        "posBegin='500' posEnd='200' keepsOrientation='false'",
        "intrinsicCoordBegin='0.2' intrinsicCoordEnd='0.5'",
    ] {
        let import = network("a", &[], &limit("maxSpeed='30'", &stretch("a", bounds)));
        assert_has(&import, "netElement a", "length: 300 m, speed_limit: 30 km/h");
        assert_eq!(import.summary.unknown_limits_km, 0.7);
    }
}

#[test]
fn a_limit_that_is_not_for_all_trains_always_holds_but_is_not_known() {
    let profiles = "<speedProfile id='all'><trainType type='all'/></speedProfile><speedProfile id='tilt'><tilting/></speedProfile>";
    let whole = stretch("a", "");
    for (attributes, inside, unknown) in [
        ("", format!("{whole}<validForSpeedProfile ref='all'/>"), 0.0),
        ("", format!("{whole}<validForSpeedProfile ref='tilt'/>"), 1.0),
        ("", format!("{whole}<validForSpeedProfile ref='gone'/>"), 1.0),
        ("isTemporary='true'", whole.clone(), 1.0),
        ("", format!("{whole}<elementState value='planned'/>"), 1.0),
        ("", whole.replace("<linearLocation", "<linearLocation applicationDirection='normal'"), 1.0),
        ("", stretch("a", "posBegin='7000' posEnd='7100'"), 1.0),
        ("", spot("a", 5), 1.0),
    ] {
        let summary = network("a", &[], &(limit(&format!("maxSpeed='30' {attributes}"), &inside) + profiles)).summary;
        assert_eq!((summary.speed_limits_kmh, summary.unknown_limits_km), (Some([30.0; 2]), unknown), "{inside}");
    }
}

#[test]
fn a_limit_on_a_coarse_element_holds_on_its_parts() {
    let import = fork(&[("</speeds>", &(limit("maxSpeed='20'", &stretch("bays", "")) + "</speeds>"))]);
    assert_has(&import, "netElement north", "speed_limit: 20 km/h");
    assert_lacks(&import, "netElement line", "speed_limit: 20 km/h");
}

#[test]
fn a_branch_keeps_its_speed_to_itself() {
    let import = fork(&[]);
    assert_has(&import, "switchIS w1", "left: 80 km/h, right: 40 km/h");
    assert_lacks(&import, "netElement south", "40 km/h");
}

#[test]
fn a_gradient_rises_the_way_that_its_location_runs() {
    let curve = |attributes: &str, location: String| {
        network("a", &[], &format!("<gradientCurve {attributes}>{location}</gradientCurve>"))
    };
    assert_has(&curve("gradient='5'", stretch("a", "")), "netElement a", "gradient: 5 permille");
    assert_has(
        &curve("gradient='5'", stretch("a", "keepsOrientation='false'")),
        "netElement a",
        "gradient: -5 permille",
    );
    let summit = curve("gradient='2' deltaGradient='-10'", stretch("a", ""));
    assert_has(&summit, "netElement a", "length: 200 m, gradient: 2 permille");
    assert_has(&summit, "netElement a", "length: 800 m, gradient: -8 permille");
    assert_has(&summit, "netElement a", "gradient: -8 permille, least_gradient: 0 permille");
    for (attributes, least) in [("gradient='9' deltaGradient='-6'", 3), ("gradient='9' curveType='mixed'", 0)] {
        let keys = format!("gradient: 9 permille, least_gradient: {least} permille");
        assert_has(&curve(attributes, stretch("a", "")), "netElement a", &keys);
    }
    assert_eq!(curve("radius='9000'", stretch("a", "")).summary.unknown_gradients_km, 1.0);
}

#[test]
fn a_station_is_its_platform_under_the_name_of_its_operational_point() {
    let point = |inside: &str| {
        format!(
            "<operationalPoint id='op'><name name='Mill'/>{}{inside}<opOperations>\
             <opOperation operationalType='station'/></opOperations></operationalPoint>",
            spot("a", 900)
        )
    };
    let platform = |bounds| format!("<platform id='p'>{}<length value='120'/></platform>", stretch("a", bounds));
    let owned = point("<opEquipment><ownsPlatform ref='p'/></opEquipment>");
    for bounds in ["posBegin='100' posEnd='220'", ""] {
        let import = network("a", &[], &(platform(bounds) + &owned));
        assert_has(&import, "platform p", "id: Mill, type: station, two_way: true, length: 120 m");
        assert_eq!(import.summary.stations, 1);
    }
    assert_has(&network("a", &[], &point("")), "operationalPoint op", "type: station");
    assert_eq!(network("a", &[], &platform("posBegin='8900' posEnd='9100'")).summary.left_out, ["1 stop"]);
    let place = format!("<stoppingPlace id='s'>{}</stoppingPlace>", spot("a", 700));
    assert_eq!(network("a", &[], &(platform("posBegin='100' posEnd='220'") + &place)).summary.stations, 2);
}
