package org.isolume.integration.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.dicomio.DataSet;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.DimseClient;
import org.isolume.gateway.dicomio.DimseClient.Offer;
import org.isolume.gateway.dicomio.DimsePeer;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.integration.serve.Product;
import org.isolume.testing.Dcmtk;
import org.isolume.testing.Listener;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Reads the statement's tables, and holds a running gateway to them. */
class ConformanceStatementTest {
  private static final String IMPLICIT = DicomFile.IMPLICIT_LITTLE_ENDIAN;
  private static final String UID = "1\\.2\\.840\\.10008[.\\d]*\\d";

  @TempDir static Path folder;
  private static String statement;
  private static Listener pacs;
  private static Product product;

  @BeforeAll
  static void start() throws IOException {
    statement = Files.readString(Needs.checkout().resolve("docs/reference/dicom-conformance.md"));
    int port = Listener.freePort();
    pacs = Dcmtk.archive(folder.resolve("archive"), port, "-d");
    product =
        Product.start(
            folder.resolve("data"),
            "--pacs",
            "PACS@127.0.0.1:" + port,
            "--dicom-action",
            "annotate",
            "--dicom-commit-for",
            "TEST@127.0.0.1:" + port,
            "--dicom-query-allow",
            "*");
  }

  @AfterAll
  static void stop() {
    if (product != null) {
      product.close();
      pacs.close();
    }
  }

  @Test
  void theSopClassesAreAcceptedOrRefusedAsListed() throws IOException {
    Set<String> provided = new TreeSet<>();
    Set<String> asked = new TreeSet<>();
    for (List<String> row : table("| Service |")) {
      asked.addAll(all(UID, row.get(1)));
      if (!row.get(3).equals("No")) {
        provided.addAll(all(UID, row.get(1)));
      }
    }
    // Every query and retrieve class, so that one that is accepted and not listed shows.
    IntStream.range(0, 25)
        .forEach(i -> asked.add("1.2.840.10008.5.1.4.1.2." + (i / 5 + 1) + "." + (i % 5 + 1)));
    List<Offer> offers = asked.stream().map(Offer::plain).toList();
    try (var client =
        new DimseClient(
            "TEST", new DimsePeer("ISOLUME", "127.0.0.1", Rig.port(product)), null, offers)) {
      assertThat(offers.stream().filter(client::accepted).map(Offer::sopClass))
          .containsExactlyElementsOf(provided);
    }
  }

  @Test
  void theAssociationsParametersAreAsListed() {
    Programs.Result echo = Dcmtk.echo(Rig.port(product), "-d");
    String accepted = (echo.out() + echo.err()).replaceFirst("(?s).*BEGIN A-ASSOCIATE-AC", "");
    assertThat(statement)
        .contains(
            "| " + value(accepted, "Application Context Name") + " |",
            "| "
                + value(accepted, "Their Implementation Class UID")
                + ", `"
                + value(accepted, "Their Implementation Version Name")
                + "` |",
            String.format(
                Locale.ROOT,
                "| %,d bytes",
                Integer.valueOf(value(accepted, "Their Max PDU Receive Size"))));
  }

  @Test
  void theTransferSyntaxesThatAreConvertedAreTheListedOnes() {
    Stream<String> standard =
        Stream.concat(
                Stream.of("1", "1.98", "1.99", "2", "5", "8.1"),
                IntStream.range(50, 210).mapToObj(i -> "4." + i))
            .map(ending -> IMPLICIT + "." + ending);
    assertThat(standard.filter(syntax -> PixelData.canDecode(new DicomFile(syntax, new DataSet()))))
        .containsExactlyInAnyOrderElementsOf(
            table("| Converted from |").stream()
                .flatMap(row -> all(UID, row.get(1)).stream())
                .toList());
  }

  @Test
  void everyStatusIsListedAndNoOther() throws IllegalAccessException {
    Set<String> coded = new TreeSet<>(List.of("0000"));
    for (Field constant : DimseStatus.class.getFields()) {
      if (constant.getType() == int.class) {
        coded.add(Text.format("%04X", constant.getInt(null)));
      }
    }
    assertThat(
            new TreeSet<>(
                table("| Status |").stream()
                    .flatMap(row -> all("\\w{4}", row.get(0)).stream())
                    .toList()))
        .isEqualTo(coded);
  }

  @Test
  void theDicomWebResourcesAndTheirRolesAreTheListedOnes() {
    List<String> listed = new ArrayList<>();
    for (List<String> row : table("| Transaction |")) {
      for (String path : all("[^`, ]+", row.get(2))) {
        String whole =
            path.replace("INSTANCE", "SERIES/instances/{instance}")
                .replace("SERIES", "STUDY/series/{series}")
                .replace("STUDY", "/studies/{study}");
        listed.add(
            row.get(1)
                + " /dicom-web"
                + whole
                + " "
                + row.get(3).toUpperCase(Locale.ROOT).replace(' ', '_'));
      }
    }
    assertThat(
            product.routes().stream()
                .filter(route -> route.path().startsWith("/dicom-web"))
                .map(route -> route.name() + " " + route.role()))
        .containsExactlyInAnyOrderElementsOf(listed);
  }

  @Test
  void aCopyHasTheListedPrivateAttributesAndIsProposedAsListed() throws IOException {
    Ward ward = new Ward(product.inside());
    ward.workstation("READ1", "only");
    ward.calibrate("only", 2);
    ward.pass("only", 1);
    DataSet state =
        Rig.image()
            .remove("PixelData")
            .put("SOPClassUID", "1.2.840.10008.5.1.4.1.1.11.1")
            .put("StationName", "READ1");
    Rig.stow(product, "", Rig.bytes(state));
    Rig.awaitEmpty(folder.resolve("data"), "central-qa", "pacs");
    var archived = Rig.archived(folder.resolve("archive"));
    archived.remove(state.text("SOPInstanceUID"));

    Set<String> listed = new TreeSet<>();
    for (List<String> row : table("| Tag |")) {
      List<String> ends = all("(?<=xx)\\d\\d", row.get(0));
      IntStream.rangeClosed(
              Integer.parseInt(ends.get(0)), Integer.parseInt(ends.get(ends.size() - 1)))
          .forEach(element -> listed.add(Text.format("(0029,10%02d) %s", element, row.get(1))));
    }
    String dump = Programs.run(Needs.program("dcmdump"), archived.values().iterator().next()).out();
    assertThat(new TreeSet<>(all("\\(0029,10..\\) \\w\\w", dump))).isEqualTo(listed);
    assertThat(
            all(
                "(?<=D: {7}=)\\w+",
                pacs.output().replaceFirst("(?s).*?PresentationStateStorage", "")))
        .startsWith("LittleEndianExplicit", "LittleEndianImplicit");
  }

  /** The cells of the rows of every table whose heading starts so. */
  private static List<List<String>> table(String heading) {
    List<List<String>> rows =
        Arrays.stream(statement.split("\n\n"))
            .filter(block -> block.startsWith(heading))
            .flatMap(block -> block.lines().skip(2))
            .map(line -> Arrays.stream(line.split("\\|")).skip(1).map(String::strip).toList())
            .toList();
    assertThat(rows).as(heading).isNotEmpty();
    return rows;
  }

  private static String value(String log, String name) {
    return all(name + ": +\\S+", log).get(0).replaceFirst(".*: +", "");
  }

  private static List<String> all(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(MatchResult::group).toList();
  }
}
