//! Names the file's dangling references, and each element and attribute that is not imported.

use super::fixtures::KINDS;
use super::ids::Ids;
use super::routes::is_section;
use super::service::{Service, service};
use super::xml::Element;
use crate::Notes;

/// Read, or of no consequence, with all that they hold.
const WHOLE: &str = "metadata infrastructureVisualizations additionalName geoCoord geoMapping trackDescr designator \
    mileageChange states state propOperational propService propEquipment propOther tsi";
/// Attributes that any element may have: names, places and owners.
const COMMON: &str = "id name code description lang pos absPos absPosOffset model version schemaLocation status \
    disabled ocpRef ocpStationRef stationOcpRef controllerRef signalBoxOcpRef";

/// Each element that is read, with its further attributes that are read or of no consequence. `a=b` is for one value.
const READ: [(&str, &str); 22] = [
    ("infrastructure", "timetableRef rollingstockRef"),
    ("tracks trackTopology trackElements ocsElements connections trackBegin trackEnd", ""),
    ("bufferStop openEnd macroscopicNode infraAttributes infraAttrGroupRefs speeds", ""),
    ("track", "type mainDir infraAttrGroupRef"),
    ("line", "type infraAttrGroupRef maxSpeed infrastructureManagerRef belongsToParent lineCategory"),
    ("trackRef infraAttrGroupRef baliseRef isLimitedBy", "ref sequence"),
    (
        "switch crossing",
        "type dir length clearance normalPosition trackContinueCourse trackContinueRadius remoteOperated=true \
         remoteIndicated=true",
    ),
    ("connection", "ref orientation course radius maxSpeed passable branchDist"),
    ("crossSection", "type dir ocpTrackID ocpCenterSide"),
    ("ocp", "type number abbrevation abbreviation timezone parentOcpRef"),
    ("speedChange speed", "dir vMax profileRef trainCategory etcsTrainCategory mandatoryStop signalised trainRelation"),
    (
        "speedProfile",
        "influence maxAxleLoad maxMeterLoad operatingPeriodRef trainProtectionSystem verbalConstraint etcsTrainCategory",
    ),
    ("gradientChange", "dir slope"),
    ("platformEdge", "dir length height side parentPlatformEdgeRef"),
    ("stopPost", "dir platformEdgeRef ruleCode trainRelation virtual"),
    ("signal", "dir type function sight virtual switchable sigSystem ruleCode height trackDist lamps mounted side"),
    ("etcs", "level_1 level_2 level_3 switchable"),
    (
        "trainDetector trackCircuitBorder",
        "dir detectionObject medium posInTrack directionDetection axleCounting insulatedRail",
    ),
    ("balise baliseGroup", "dir type signalRef countryID groupID ndx"),
    (
        "route",
        "entryRef exitRef overlapEndRef overlapValidityTime releaseTriggerRef releaseTriggerHead releaseSpeed \
         proceedSpeed approachPointRef",
    ),
    ("switchAndPosition overlapSwitchAndPosition", "switchRef switchPosition flankProtection"),
    ("releaseGroup trackSectionRef", "ref flankProtection"),
];
/// These are read from an extension's namespace too.
const EXTENDED: &str = "route releaseGroup trackSectionRef switchAndPosition overlapSwitchAndPosition isLimitedBy";

fn has(words: &str, word: &str) -> bool {
    words.split(' ').any(|each| each == word)
}

/// Connections and speed profiles are checked where they are read, with what comes of a fault.
pub(super) fn references(infrastructure: Element, ids: &Ids, notes: &mut Notes) {
    for element in infrastructure.descendants().filter(|element| !element.is("connection")) {
        for (name, value) in element.attributes() {
            let is_reference = (name == "ref" || name.ends_with("Ref")) && name != "profileRef";
            if is_reference && !ids.has(value) && !value.split_whitespace().all(|id| ids.has(id)) {
                notes.fault("a reference names no id in the file", element.place_of(name));
            }
        }
    }
}

/// Its further attributes, if it is read.
fn known(element: Element) -> Option<&'static str> {
    let (kind, parent) = (element.kind(), element.ancestors().next().map_or("", Element::kind));
    // A signal's `speed` and `line` are boards on it.
    let is_own = (element.is(kind) || has(EXTENDED, kind)) && (parent != "signal" || kind == "etcs");
    let read = READ.iter().find(|(kinds, _)| is_own && has(kinds, kind)).map(|(_, attributes)| *attributes);
    read.or(is_section(element).then_some("type"))
}

/// Notes what its state means, and tells whether it is read at all.
fn is_in_service(element: Element, notes: &mut Notes) -> bool {
    let kind = element.kind();
    let (message, is_read) = match service(element) {
        Service::Always => return true,
        _ if kind == "infrastructure" => {
            ("the whole file is planned or out of service, and is judged as it stands", true)
        }
        Service::Sometimes if matches!(kind, "speedChange" | "speedProfile") => {
            ("a limit that is in force only at some times may lower the limit, but never raises it", true)
        }
        Service::Sometimes => {
            ("what is in service only at some times, or only in part, is taken to be in service", true)
        }
        Service::Never if KINDS.contains(&kind) || kind == "route" => return false,
        Service::Never if matches!(kind, "switch" | "crossing") => {
            ("a switch or crossing is not in service, so its turnouts are left out", true)
        }
        Service::Never => {
            notes.remark(&format!("a `{kind}` is not in service, and is left out"), [element.place()]);
            return false;
        }
    };
    notes.remark(message, [element.place()]);
    is_read
}

pub(super) fn left_out(parent: Element, notes: &mut Notes) {
    for element in parent.children() {
        let kind = element.kind();
        if has(WHOLE, kind) || (parent.is("ocp") && kind == "area") {
            continue;
        }
        // Lists have plural names, and either no attributes or items of the singular.
        let is_list_of = |item| element.attributes().next().is_none() || element.children().any(|it| it.kind() == item);
        let Some(attributes) = known(element).or(kind.strip_suffix('s').is_some_and(is_list_of).then_some("")) else {
            // A signal's `levelCrossing` is only what it shows.
            let owner = if parent.is("signal") { "signal/" } else { "" };
            notes.remark(&format!("`{owner}{kind:.100}` is not imported"), [element.place()]);
            continue;
        };
        if !is_in_service(element, notes) {
            continue;
        }
        for (name, value) in element.extended_attributes() {
            let fits = |word: &str| word == name || word.split_once('=') == Some((name, value));
            if !has(COMMON, name) && !attributes.split(' ').any(fits) {
                notes.remark(&format!("`{kind:.100}@{name:.100}` is not read"), [element.place()]);
            }
        }
        left_out(element, notes);
    }
}
