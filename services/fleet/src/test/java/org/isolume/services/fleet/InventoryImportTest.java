package org.isolume.services.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isolume.services.fleet.TestFleet.assertRefused;

import com.google.protobuf.ByteString;
import io.grpc.Status.Code;
import java.time.Duration;
import java.util.List;
import org.isolume.rpc.Callers;
import org.isolume.v1.Caller;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.ImportInventoryRequest;
import org.isolume.v1.ImportOutcome;
import org.isolume.v1.ImportedRow;
import org.isolume.v1.ImportedRow.Status;
import org.isolume.v1.Role;
import org.junit.jupiter.api.Test;

/** The tests share a fleet, so each has names of its own. */
class InventoryImportTest extends OnBothDatabases {
  @Test
  void aPreviewSaysWhatIsThenDoneAndARepeatChangesNothing() {
    fleet.display("So that the fleet has its uses");
    String file =
        """
        Displays of the trust
        Hospital;Room;PC;Monitor;Use;Serial no.;Asset #;Warranty ends;Cost centre
        North;Room 1;RAD 1;Left;Mammography;007001;A-1;31.03.2029;X
        North;Room 1;RAD 1;Right;Mammography;007002;A-2;01.04.2029;X
        North;Room 2;;;;;;;
        North;Room 2;RAD 2;Left;Gaming;007003;;;
        North;Room 2;RAD 2;Right;;007001;;;
        North;Room 2;RAD 2;Centre;;007004;;next year;
        North;Room 3;RAD 3;Left;;007005;;;
        North;Room 4;RAD 3;Right;;007006;;;
        """;
    long before = stored();

    ImportOutcome foreseen = inventory(file, true);
    assertThat(stored()).isEqualTo(before);
    ImportOutcome done = inventory(file, false);

    assertThat(outline(done))
        .isEqualTo(outline(foreseen))
        .containsExactly(
            "Row 3 KEPT [display, workstation, room, site]",
            "Row 4 KEPT [display]",
            "Row 5 KEPT [room]",
            "Row 6 REFUSED []",
            "Row 7 REFUSED []",
            "Row 8 REFUSED []",
            "Row 9 REFUSED []",
            "Row 10 REFUSED []");
    assertThat(done.getNotesList()).containsExactly("Columns that were left out: 'Cost centre'.");
    assertThat(done.getRows(3).getProblem()).contains("'Gaming'", "mammography");
    assertThat(done.getRows(4).getProblem()).contains("Row 3", "'007001'");
    assertThat(done.getRows(5).getProblem()).contains("'next year'");
    assertThat(done.getRows(6).getProblem()).contains("Row 10", "'RAD 3'");
    FleetDisplay right = fleet.state(done.getRows(1).getDisplay().getId()).getDisplay();
    assertThat(
            List.of(
                right.getName(),
                right.getUse(),
                right.getSerialNumber(),
                right.getAssetTag(),
                right.getWarrantyUntil()))
        .containsExactly("RAD 1 Right", "mammography", "007002", "A-2", "2029-04-01");
    long after = stored();
    assertThat(inventory(file, false).getRowsList())
        .extracting(ImportedRow::getStatus)
        .containsOnly(Status.UNCHANGED, Status.REFUSED);
    assertThat(stored()).isEqualTo(after);
  }

  @Test
  void aMoveToAnotherWorkstationEndsThePassAndAnEmptyCellChangesNothing() {
    String id =
        inventory("Site,Room,Workstation,Display,Use\nEast,E1,E-PC,E-A,review", false)
            .getRows(0)
            .getDisplay()
            .getId();
    fleet.clock.advance(Duration.ofHours(1));
    fleet.run(id, 0, TestFleet.gsdf(400));
    fleet.clock.advance(Duration.ofHours(1));

    ImportedRow tagged = inventory("id,use,asset_tag\n" + id + ",,'=1+1", false).getRows(0);
    assertThat(tagged.getNotesList()).containsExactly("Asset tag: '=1+1'.");
    assertThat(fleet.state(id).getDisplay().getUse()).isEqualTo("review");
    assertThat(fleet.state(id).getMayRead()).isTrue();

    ImportedRow moved = inventory("id,room,workstation\n" + id + ",E1,E-PC2", false).getRows(0);
    assertThat(moved.getWorkstation().getSiteName()).isEqualTo("East");
    assertThat(fleet.state(id).getMayRead()).isFalse();
  }

  @Test
  void aWorkstationMovesOnlyIfItsRowsAgree() {
    String pair = "Site,Room,Workstation,Display,Serial\n%s,W-PC,W-A,8801\n%s,W-PC,W-B,8802";
    String id =
        inventory(pair.formatted("West,W1", "West,W1"), false).getRows(0).getWorkstation().getId();

    assertThat(outline(inventory(pair.formatted("Far,F1", "West,W1"), false)))
        .containsExactly("Row 2 REFUSED []", "Row 3 UNCHANGED []");
    FleetWorkstation moved =
        inventory(pair.formatted("Far,F1", "Far,F1"), false).getRows(1).getWorkstation();
    assertThat(List.of(moved.getId(), moved.getSiteName(), moved.getRoomName()))
        .containsExactly(id, "Far", "F1");
  }

  @Test
  void aRowDoesNotTakeOverAnotherDisplay() {
    inventory("Site,Workstation,Display,Serial\nSouth,S-PC,S-A,9901\nSouth,S-PC,S-B,9902", false);
    fleet.save(FleetDisplay.newBuilder().setName("Gone").setSerialNumber("9909").setRetired(true));

    assertThat(
            inventory(
                    """
                    ID,Site,Workstation,Display,Serial
                    ,South,S-PC,S-A,9902
                    ,South,S-PC,S-A,9903
                    ,South,S-PC9,S-B,
                    ,South,S-PC,Gone,9909
                    17,South,S-PC,S-C,
                    """,
                    false)
                .getRowsList())
        .extracting(ImportedRow::getProblem)
        .zipSatisfy(
            List.of("has for 'S-B'", "retire it first", "To move it", "is retired", "ID '17'"),
            (problem, words) -> assertThat(problem).contains(words));
    assertRefused(Code.INVALID_ARGUMENT, "no inventory", () -> inventory("Level,Y\n0,0.5", true));
  }

  @Test
  void aPhysicistOfOneSiteChangesNothingAtAnother() throws Exception {
    ImportOutcome all = inventory("Site,Room,Display\nOurs,O1,O-A\nTheirs,T1,T-A", false);
    Caller limited =
        Caller.newBuilder()
            .setName("local")
            .setRole(Role.ROLE_PHYSICIST)
            .addSiteIds(all.getRows(0).getWorkstation().getSiteId())
            .build();
    String file =
        "ID,Site,Room,Display\n%s,Ours,O1,Taken\n%s,Theirs,T1,\n,Theirs,T2,\n,Ours,O1,O-B"
            .formatted(all.getRows(1).getDisplay().getId(), all.getRows(0).getDisplay().getId());

    assertThat(Callers.as(limited).call(() -> inventory(file, false)).getRowsList())
        .extracting(ImportedRow::getStatus)
        .containsExactly(Status.REFUSED, Status.REFUSED, Status.REFUSED, Status.KEPT);
  }

  private ImportOutcome inventory(String file, boolean preview) {
    return fleet
        .client
        .sheets()
        .importInventory(
            ImportInventoryRequest.newBuilder()
                .setContent(ByteString.copyFromUtf8(file))
                .setPreview(preview)
                .build());
  }

  private static List<String> outline(ImportOutcome outcome) {
    return outcome.getRowsList().stream()
        .map(row -> row.getLabel() + " " + row.getStatus() + " " + row.getAdditionsList())
        .toList();
  }

  private long stored() {
    return fleet.central.database().read(sql -> sql.number("select count(*) from history"));
  }
}
