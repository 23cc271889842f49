package org.isolume.gateway.dicom;

import static com.google.common.net.InetAddresses.forString;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dicom.config.DicomSettings;
import org.isolume.gateway.dicomio.DimseTls;
import org.isolume.v1.DicomConfig;
import org.isolume.v1.RouteAction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutingTest {
  @Test
  void theFirstRouteThatAppliesIsTakenAndTheRestIsRecordedForAll() throws Exception {
    Routing routing =
        routing(
            """
            {destinations: [{name: pacs, address: 'A@127.0.0.1:1'}, {name: vna, address: 'B@[::1]:2'}],
             routes: [{callingAeTitle: 'MAMMO*', action: require, destinations: [vna]},
                      {calledAeTitle: STAMP, action: annotate},
                      {protocol: stow, stationName: 'R.*', action: require}]}
            """);
    DicomRoute mammography = routing.route(new Sender(false, "mammo2", "STAMP", false, false), "");
    assertThat(mammography.action()).isEqualTo(RouteAction.ROUTE_ACTION_REQUIRE);
    assertThat(mammography.destinations()).containsExactly("vna");
    assertThat(routing.route(new Sender(false, "CT", "STAMP", false, false), "").action())
        .isEqualTo(RouteAction.ROUTE_ACTION_ANNOTATE);
    assertThat(routing.route(Sender.STOW, "R.1").action())
        .isEqualTo(RouteAction.ROUTE_ACTION_REQUIRE);
    assertThat(routing.route(Sender.STOW, "RX1").action())
        .isEqualTo(RouteAction.ROUTE_ACTION_RECORD);
    DicomRoute rest = routing.route(new Sender(false, "CT", "ISOLUME", false, false), "R.1");
    assertThat(rest.action()).isEqualTo(RouteAction.ROUTE_ACTION_RECORD);
    assertThat(rest.destinations()).containsExactly("pacs", "vna");
    assertThat(routing.answersTo("STAMP")).isTrue();
    assertThat(routing.answersTo("")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "READ1, 192.0.2.1, true",
    "READ12, 192.0.2.1, false",
    "CT4, 10.1.127.255, true",
    "CT4, 10.1.128.0, false",
    "CT4, ::1, false",
    "MR, ::1, true",
    "MR, ::2, false"
  })
  void aCallerNeedsBothItsTitleAndItsNetwork(String title, String address, boolean admitted)
      throws Exception {
    Routing routing = routing("{allowedCallers: [READ1, 'CT*@10.1.0.0/17', 'MR@::1']}");
    assertThat(routing.admits(title, forString(address))).isEqualTo(admitted);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          {routes: [{action: requires}]} | record, annotate, require or require+annotate, not 'requires'
          {routes: [{destinations: [vna]}]} | destination 'vna', but there is only pacs
          {routes: [{stationName: 'R\uFFFDntgen'}]} | Save the file as UTF-8
          {routes: [{protocol: http}]} | dimse or stow
          {routes: [{calledAeTitle: LONGER_THAN_SIXTEEN}]} | is not an AE title
          {destinations: [{name: '../x', address: 'A@h:1'}]} | cannot name a destination
          {destinations: [{name: a, address: 'h:1'}]} | such as ORTHANC@localhost:4242
          {destinations: [{name: a, address: 'A@h:70000'}]} | from 1 to 65535
          {destinations: [{name: a, address: 'A@h:1'}, {name: a, address: 'B@h:1'}]} | Two destinations
          {destinations: [{name: a, address: 'http://u:p@h/'}]} | Leave the password out
          {destinations: [{name: a, address: 'http://h/', tls: true}]} | needs an https URL
          {allowedCallers: ['CT@10.0.0.0/33']} | is not a caller
          {allowedCallers: ['']} | is not a caller
          {transferSyntaxes: [JPEG]} | is not the UID
          {timeZone: Oslo} | is not a time zone
          """)
  void aMistakeInTheConfigurationIsNamed(String json, String message) {
    assertThatThrownBy(() -> routing(json))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  private static Routing routing(String json) throws InvalidProtocolBufferException {
    DicomConfig.Builder config = DicomConfig.newBuilder();
    JsonFormat.parser().merge(json, config);
    return new Routing(
        new DicomSettings(
            "ISOLUME", null, new DimseTls(null, null, null), config.build(), null, 1));
  }
}
