<?xml version="1.0" encoding="UTF-8"?>
<railML xmlns="https://www.railml.org/schemas/3.2" xmlns:dc="http://purl.org/dc/elements/1.1/" version="3.2">
  <metadata><dc:title>Två spår</dc:title></metadata>
  <common id="common">
    <speedProfiles><speedProfile id="basic" isBasicSpeedProfile="true"/></speedProfiles>
    <positioning><linearPositioningSystems><linearPositioningSystem id="km" units="km"/></linearPositioningSystems></positioning>
  </common>
  <infrastructure id="infrastructure">
    <topology>
      <netElements>
        <netElement id="line" length="1500.5">
          <associatedPositioningSystem id="mileage">
            <intrinsicCoordinate intrinsicCoord="0"><linearCoordinate positioningSystemRef="km" measure="10"/></intrinsicCoordinate>
            <intrinsicCoordinate intrinsicCoord="1"><linearCoordinate positioningSystemRef="km" measure="11.5005"/></intrinsicCoordinate>
          </associatedPositioningSystem>
        </netElement>
        <netElement id="north" length="400"/>
        <netElement id="south" length="300"/>
        <netElement id="bays"><elementCollectionUnordered><elementPart ref="north"/><elementPart ref="south"/></elementCollectionUnordered></netElement>
      </netElements>
      <netRelations>
        <netRelation id="to_south" positionOnA="1" positionOnB="1" navigability="Both"><elementA ref="line"/><elementB ref="south"/></netRelation>
        <netRelation id="to_north" positionOnA="1" positionOnB="0" navigability="Both"><elementA ref="line"/><elementB ref="north"/></netRelation>
        <netRelation id="across" positionOnA="0" positionOnB="1" navigability="None"><elementA ref="north"/><elementB ref="south"/></netRelation>
      </netRelations>
    </topology>
    <geometry>
      <gradientCurves>
        <gradientCurve id="rise" curveType="straight" gradient="2.5"><linearLocation><associatedNetElement netElementRef="line" keepsOrientation="true" posBegin="0" posEnd="500"/></linearLocation></gradientCurve>
      </gradientCurves>
    </geometry>
    <functionalInfrastructure>
      <baliseGroups><baliseGroup id="B1"><spotLocation netElementRef="line" pos="1380"/></baliseGroup></baliseGroups>
      <borders><border id="town" isOpenEnd="true"><spotLocation netElementRef="line" pos="0"/></border></borders>
      <bufferStops>
        <bufferStop id="north_end"><spotLocation netElementRef="north" intrinsicCoord="1"/></bufferStop>
        <bufferStop id="south_end"><spotLocation netElementRef="south" pos="0"/></bufferStop>
      </bufferStops>
      <platformEdges>
        <platformEdge id="edge"><name name="Öby"/><linearLocation><associatedNetElement netElementRef="line" keepsOrientation="true" posBegin="600" posEnd="800"/></linearLocation></platformEdge>
      </platformEdges>
      <signalsIS>
        <signalIS id="Home"><spotLocation netElementRef="line" applicationDirection="normal"><linearCoordinate positioningSystemRef="km" measure="11.395"/></spotLocation><isEtcsSignal/></signalIS>
        <signalIS id="N"><spotLocation netElementRef="north" applicationDirection="reverse" pos="65"/><isEtcsSignal/></signalIS>
        <signalIS id="S"><spotLocation netElementRef="south" applicationDirection="normal" pos="235"/><isEtcsSignal/></signalIS>
        <signalIS id="board"><spotLocation netElementRef="line" applicationDirection="normal" pos="100"/><isSpeedSignal/></signalIS>
      </signalsIS>
      <speeds>
        <speedSection id="limit" maxSpeed="80"><networkLocation/><validForSpeedProfile ref="basic"/></speedSection>
      </speeds>
      <switchesIS>
        <switchIS id="w1" type="ordinarySwitch"><leftBranch netRelationRef="to_north"/><rightBranch netRelationRef="to_south" branchingSpeed="40"/></switchIS>
      </switchesIS>
      <trainDetectionElements>
        <trainDetectionElement id="D1" type="axleCounter"><spotLocation netElementRef="line" pos="1400"/></trainDetectionElement>
        <trainDetectionElement id="D2" type="axleCounter"><spotLocation netElementRef="north" pos="60"/></trainDetectionElement>
        <trainDetectionElement id="D3" type="axleCounter"><spotLocation netElementRef="south" pos="240"/></trainDetectionElement>
        <trainDetectionElement id="mark" type="clearancePoint"><spotLocation netElementRef="north" pos="45"/></trainDetectionElement>
      </trainDetectionElements>
    </functionalInfrastructure>
  </infrastructure>
  <interlocking>
    <assetsForInterlockings><assetsForInterlocking id="assets">
      <tvdSections>
        <tvdSection id="TL"><hasDemarcatingBufferstop ref="town"/><hasDemarcatingTraindetector ref="D1"/></tvdSection>
        <tvdSection id="T1"><hasDemarcatingTraindetector ref="D1"/><hasDemarcatingTraindetector ref="D2"/><hasDemarcatingTraindetector ref="D3"/></tvdSection>
        <tvdSection id="TN"><hasDemarcatingBufferstop ref="north_end"/><hasDemarcatingTraindetector ref="D2"/></tvdSection>
        <tvdSection id="TS"><hasDemarcatingBufferstop ref="south_end"/><hasDemarcatingTraindetector ref="D3"/></tvdSection>
      </tvdSections>
      <switchesIL><switchIL id="il_w1"><refersTo ref="w1"/><branchLeft ref="north"/><branchRight ref="south"/></switchIL></switchesIL>
      <signalsIL>
        <signalIL id="il_Home" function="entry"><refersTo ref="Home"/></signalIL>
        <signalIL id="il_N" function="exit"><refersTo ref="N"/></signalIL>
        <signalIL id="il_S" function="exit"><refersTo ref="S"/></signalIL>
      </signalsIL>
      <routeReleaseGroupsRear><routeReleaseGroupRear id="throat"><hasTvdSection ref="T1"/></routeReleaseGroupRear></routeReleaseGroupsRear>
      <routes>
        <route id="in"><hasTvdSection ref="TL"/><routeEntry><refersTo ref="town"/></routeEntry><routeExit><refersTo ref="il_Home"/></routeExit></route>
        <route id="Home-N"><facingSwitchInPosition inPosition="left"><refersToSwitch ref="il_w1"/></facingSwitchInPosition><hasTvdSection ref="T1"/><hasTvdSection ref="TN"/><routeEntry><refersTo ref="il_Home"/></routeEntry><hasReleaseGroup ref="throat"/><routeExit><refersTo ref="north_end"/></routeExit></route>
        <route id="Home-S"><facingSwitchInPosition inPosition="right"><refersToSwitch ref="il_w1"/></facingSwitchInPosition><hasTvdSection ref="T1"/><hasTvdSection ref="TS"/><routeEntry><refersTo ref="il_Home"/></routeEntry><routeExit><refersTo ref="south_end"/></routeExit></route>
        <route id="N-out"><hasTvdSection ref="T1"/><hasTvdSection ref="TL"/><routeEntry><refersTo ref="il_N"/></routeEntry><routeExit><refersTo ref="town"/></routeExit></route>
        <route id="S-out"><hasTvdSection ref="T1"/><hasTvdSection ref="TL"/><routeEntry><refersTo ref="il_S"/></routeEntry><routeExit><refersTo ref="town"/></routeExit></route>
      </routes>
    </assetsForInterlocking></assetsForInterlockings>
  </interlocking>
</railML>
