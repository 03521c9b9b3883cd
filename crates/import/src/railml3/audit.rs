//! Names every element and attribute that is neither read nor known to be of no consequence.

use crate::Notes;
use crate::railml::xml::Element;

/// Read, or of no consequence, with all that they hold.
const WHOLE: &str = "metadata common visualizations infrastructureVisualizations networks specificIMs \
    specificInfrastructureManagers infrastructureStates elementState name assetName objectName designator typeDesignator \
    external spotLocation linearLocation areaLocation networkLocation netElement netRelation length trackBegin trackEnd \
    operationalPoint platform platformEdge bufferStop border balise baliseGroup mileageChange geometryPoint signalIS \
    belongsToOperationalPoint hasIndication hasCommand hasIndicator stationIndicator powerSupplyIL connectedToPowerSupply \
    beginsInOP endsInOP beginsInGeometryPoint endsInGeometryPoint reasonForConflict hasExitSignal branchTip \
    relatedToTrackAsset hasName hasConfiguration controlsTrackAsset controlsSystemAsset controlsRoute";
/// Read as far as their attributes and children are.
const READ: &str = "infrastructure topology geometry functionalInfrastructure interlocking assetsForIL \
    assetsForInterlocking signalBox gradientCurve speedSection validForSpeedProfile line linePerformance lineLayout track \
    stoppingPlace switchIS crossing leftBranch rightBranch straightBranch turningBranch trainDetectionElement tvdSection \
    hasDemarcatingBufferstop hasDemarcatingTraindetector switchIL refersTo branchLeft branchRight hasGaugeClearanceMarker \
    signalIL route handlesRouteType facingSwitchInPosition trailingSwitchInPosition switchPositionInDepartureTrack \
    refersToSwitch hasTvdSection routeEntry routeExit hasReleaseGroup routeReleaseGroupRear additionalRelation \
    routeRelation requiredSwitchPosition relatedSwitchAndPosition requiredSectionState relatedSectionAndVacancy \
    refersToSection hasOverlap overlap activeForApproachRoute requiresSwitchInPosition isLimitedBy hasDangerPoint \
    dangerPoint destinationPoint conflictingRoute refersToRoute conflictsWithRoute";
const LISTS: &str = "switchesIS switchesIL signalsIS signalsIL derailersIS derailersIL levelCrossingsIS levelCrossingsIL \
    keyLocksIS keyLocksIL powerSuppliesIL routeReleaseGroupsRear routeReleaseGroupsAhead";
/// Read, or of no consequence. A delay only makes the interlocking slower than the one that is judged.
const ATTRIBUTES: &str = "id ref type elementNumber belongsToParent infrastructureManagerRef curveType gradient \
    deltaGradient radius length maxSpeed isTemporary isSignalized endPointValidity lineType lineCategory numberOfTracks \
    usablePlatformLength mainDirection continueCourse branchCourse defaultCourse netRelationRef branchingSpeed \
    joiningSpeed technology frequency isBerthingTrack partialRouteReleaseDelay maxThrowTime typicalThrowTime \
    preferredPosition returnsToPreferredPosition numberOfBladeSwitchActuators numberOfFrogSwitchActuators function \
    isVirtual sightDistance releaseSpeed locksAutomatically processingDelay inPosition inState mustOrShould proving \
    isNegated model delay typicalDelay";
/// The words under which a verdict counts their loss.
const LOSSES: [(&str, &str); 2] =
    [("derailerIS", "derailers are not imported"), ("levelCrossingIS", "level crossings are not imported")];

fn is_in(names: &str, name: &str) -> bool {
    names.split(' ').any(|each| each == name)
}

fn attributes(element: Element, notes: &mut Notes) {
    for (name, value) in element.attributes() {
        let says_nothing = matches!(value, "false" | "none" | "0" | "0.0");
        if !says_nothing && !is_in(ATTRIBUTES, name) {
            notes.remark(&format!("the `{name:.100}` of a {} is not imported", element.kind()), [element.place()]);
        }
    }
}

pub(super) fn left_out(parent: Element, notes: &mut Notes) {
    for element in parent.children() {
        let (kind, is_own) = (element.kind(), element.is(element.kind()));
        if is_own && is_in(WHOLE, kind) {
            continue;
        }
        let is_list = element.attributes().next().is_none() && (kind.ends_with('s') || is_in(LISTS, kind));
        if is_list || (is_own && is_in(READ, kind)) {
            attributes(element, notes);
            left_out(element, notes);
        } else {
            let loss = LOSSES.iter().find(|(lost, _)| *lost == kind).map(|(_, message)| (*message).to_owned());
            notes.remark(&loss.unwrap_or_else(|| format!("`{kind:.100}` is not imported")), [element.place()]);
        }
    }
}
