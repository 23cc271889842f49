package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.assertRefused;

import com.google.protobuf.ByteString;
import io.grpc.Status.Code;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.core.gsdf.GsdfRange;
import org.isolume.v1.DeleteFormRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.FormDoubt;
import org.isolume.v1.FormLabel;
import org.isolume.v1.ImportSheetRequest;
import org.isolume.v1.ImportedRow;
import org.isolume.v1.ImportedRow.Need;
import org.isolume.v1.ImportedRow.Status;
import org.isolume.v1.ListFormsRequest;
import org.isolume.v1.RecordRunRequest;
import org.isolume.v1.SheetForm;
import org.junit.jupiter.api.Test;

/** The tests share a fleet, so each has names of its own. */
class SheetImportTest extends OnBothDatabases {
  private static final String HEADER = "Display,Site,Room,Workstation,Use,Serial number,Date,Lamb,";

  @Test
  void aPreviewStoresNothingAndSaysWhatTheImportThenDoes() {
    fleet.display("So that the fleet has its uses");
    ImportSheetRequest.Builder sheet =
        sheet(
            row("MAM-1 L,North,Screening,MAM-1,Mammographie,27001,2024-12-15", 260),
            row("CT-1,North,Screening,CT,,27002,2024-12-15", 260),
            row("CT-1,North,Screening,CT,,27002,2024-12-16", 250),
            row("US-1,South,,,,27003,2024-02-31", 260));
    long before = stored();

    List<ImportedRow> foreseen = rows(sheet.setPreview(true));
    assertThat(stored()).isEqualTo(before);
    List<ImportedRow> done = rows(sheet.setPreview(false));

    assertThat(foreseen.stream().map(SheetImportTest::outline))
        .containsExactlyElementsOf(done.stream().map(SheetImportTest::outline).toList())
        .containsExactly(
            "REFUSED DATE",
            "KEPT MAM-1 L, mammography, North/Screening/MAM-1, FAIL, [display, workstation, room, site]",
            "KEPT CT-1, diagnostic, North/Screening/CT, PASS, [display, workstation]",
            "KEPT CT-1, diagnostic, North/Screening/CT, PASS, []");
    assertThat(fleet.state(done.get(1).getDisplay().getId()).getMayRead()).isFalse();
    long after = stored();
    assertThat(rows(sheet).stream().skip(1).map(ImportedRow::getStatus))
        .containsOnly(Status.UNCHANGED);
    assertThat(stored()).isEqualTo(after);
  }

  @Test
  void aPassIsNotKeptIfTheUseThatTheSheetStatesWouldFailIt() {
    String id = fleet.display("Dim").getId();
    ImportSheetRequest.Builder sheet = sheet(row("Dim,,,,Diagnostic (mammo),,2024-12-15", 260));

    assertThat(rows(sheet).get(0).getProblem()).contains("FAIL", "for diagnostic use");
    assertRefused(
        Code.INVALID_ARGUMENT,
        "FAIL",
        () ->
            fleet
                .client
                .history()
                .recordRun(
                    RecordRunRequest.newBuilder()
                        .setDisplayId(id)
                        .setInput(sheet.getInput())
                        .build()));
    assertThat(fleet.state(id).getMayRead()).isFalse();
    assertThat(rows(sheet(row("Dim,,,,review,,2024-12-15", 260))).get(0).getNotesList())
        .containsExactly("The file gives the use as 'review'. In the fleet it is diagnostic.");
  }

  @Test
  void aSiteWithoutARoomAndARoomWithoutASiteAreKept() {
    assertThat(
            rows(sheet(row("A1,East,,,,,2024-12-15", 400), row("A2,,Cellar,,,,2024-12-15", 400)))
                .stream()
                .map(row -> place(row.getWorkstation())))
        .containsExactly("East/Room not given/A1", "Site not given/Cellar/A2");
  }

  @Test
  void theSerialNumberFindsADisplayButAPlaceholderOrACopiedOneDoesNot() {
    FleetDisplay known =
        fleet.save(FleetDisplay.newBuilder().setName("Fleet's name").setSerialNumber("SN-77"));
    fleet.display("Neighbour");

    assertThat(rows(sheet(row("Left,,,,,sn-77,2024-12-15", 400))).get(0).getDisplay().getId())
        .isEqualTo(known.getId());
    assertThat(rows(sheet(row("Neighbour,,,,,SN-77,2024-12-16", 400))).get(0).getProblem())
        .contains("'SN-77'", "Fleet's name");
    rows(sheet(row("B1,,,,,none,2024-12-15", 400)));
    assertThat(
            rows(
                    sheet(
                        row("B2,,,,,none,2024-12-15", 400),
                        row("B3,,,,,555,2024-12-15", 400),
                        row("B4,,,,,555,2024-12-15", 400)))
                .stream()
                .map(row -> row.getDisplay().getName()))
        .containsExactly("B2", "B3", "B4");
  }

  @Test
  void aNamesakeAtAnotherSiteDoesNotGetThePass() {
    rows(sheet(row("Console,West,CT,,,,2024-12-15", 100)));
    assertThat(rows(sheet(row("Console,Harbour,CT,,,,2024-12-16", 400))).get(0).getProblem())
        .contains("is at West, CT", "Harbour");
    assertThat(rows(sheet(row("Right,,,,,,2024-12-16", 400))).get(0).getNeed())
        .isEqualTo(Need.WORKSTATION);
  }

  @Test
  void aFormReplacesOneWithItsNameOrItsLabels() {
    var sheets = fleet.client.sheets();
    sheets.saveForm(form("Annual", "Level").build());
    sheets.saveForm(form("Quarterly", "Gray").build());
    sheets.saveForm(form("ANNUAL", "DDL").build());
    sheets.saveForm(form("Every quarter", "Gray").build());

    assertThat(sheets.listForms(ListFormsRequest.getDefaultInstance()).getFormsList())
        .extracting(saved -> saved.getForm().getName())
        .containsExactly("ANNUAL", "Every quarter");
    SheetForm open = form("Open", "A").addDoubts(FormDoubt.newBuilder().setQuestion("B4?")).build();
    assertRefused(Code.INVALID_ARGUMENT, "B4?", () -> sheets.saveForm(open));
    SheetForm later = form("Later", "A").setFormatVersion(99).build();
    assertRefused(Code.INVALID_ARGUMENT, "version 99", () -> sheets.saveForm(later));
    for (String name : List.of("annual", "Every quarter")) {
      sheets.deleteForm(DeleteFormRequest.newBuilder().setName(name).build());
    }
    assertThat(sheets.listForms(ListFormsRequest.getDefaultInstance()).getFormsList()).isEmpty();
  }

  private static SheetForm.Builder form(String name, String label) {
    FormLabel.Builder first = FormLabel.newBuilder().setText(label);
    first.getCellBuilder().setRanges("A1");
    return SheetForm.newBuilder().setFormatVersion(1).setName(name).addLabels(first);
  }

  private long stored() {
    return fleet.central.database().read(sql -> sql.number("select count(*) from history"));
  }

  private List<ImportedRow> rows(ImportSheetRequest.Builder request) {
    return fleet.client.sheets().importSheet(request.build()).getRowsList();
  }

  private static String outline(ImportedRow row) {
    return row.getStatus() == Status.REFUSED
        ? "REFUSED " + row.getNeed()
        : Text.format(
            "%s %s, %s, %s, %s, %s",
            row.getStatus(),
            row.getDisplay().getName(),
            row.getDisplay().getUse(),
            place(row.getWorkstation()),
            row.getDetail().getRun().getVerdict(),
            row.getAdditionsList());
  }

  private static String place(FleetWorkstation at) {
    return String.join("/", at.getSiteName(), at.getRoomName(), at.getName());
  }

  private static ImportSheetRequest.Builder sheet(String... rows) {
    String text =
        HEADER + cells(i -> Text.format("LN%02d", i + 1)) + "\n" + String.join("\n", rows);
    ImportSheetRequest.Builder request = ImportSheetRequest.newBuilder();
    request
        .getInputBuilder()
        .getFileBuilder()
        .setName("round.csv")
        .setContent(ByteString.copyFromUtf8(text));
    return request;
  }

  private static String row(String details, double white) {
    GsdfRange range = GsdfRange.between(0.8, white);
    return details + ",0.1," + cells(i -> Text.number(range.luminanceAt(i / 17.0) - 0.1));
  }

  private static String cells(IntFunction<String> cell) {
    return IntStream.range(0, 18).mapToObj(cell).collect(Collectors.joining(","));
  }
}
