package org.isolume.cli.check;

import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ReadingsOptions;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.cli.common.UserForms;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.v1.CellUse;
import org.isolume.v1.ComplianceGrpc;
import org.isolume.v1.FileDisplay;
import org.isolume.v1.FormDoubt;
import org.isolume.v1.FormField;
import org.isolume.v1.FormRole;
import org.isolume.v1.FormUse;
import org.isolume.v1.ReadFormRequest;
import org.isolume.v1.ReadFormResponse;
import org.isolume.v1.SheetForm;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code isolume form}. */
@Command(
    name = "form",
    description = "Show which cells of a sheet are read as what, correct that, and keep it.")
public final class FormCommand implements Callable<Integer> {
  private static final Pattern MARK =
      Pattern.compile("(?:(\\d{1,4})!)?([^=]+)=([a-z-]+)(?::(\\d{1,4}))?");

  @Option(names = "--out", paramLabel = "FILE", description = "Write the form as JSON, for --form.")
  private @Nullable Path out;

  @Option(
      names = "--save",
      paramLabel = "NAME",
      description =
          "Keep the form in your folder of forms, so that sheets like this one are recognised.")
  private @Nullable String name;

  @Option(
      names = "--mark",
      paramLabel = "CELLS=ROLE[:N]",
      description =
          "Say what some cells are, and whose: B3=room, D4:D21=luminance:2. 2!B3 is on the second sheet. May be repeated.")
  private List<String> marks = new ArrayList<>();

  @Mixin private ReadingsOptions readings = new ReadingsOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException {
    if (name != null && !name.matches("[\\p{L}\\d][\\p{L}\\d _.-]{0,63}")) {
      throw new BadInputException(
          "--save takes a name of letters, digits, spaces and hyphens, not "
              + Text.quote(name)
              + ".");
    }
    ReadFormRequest request =
        ReadFormRequest.newBuilder()
            .setInput(readings.toMessage())
            .addAllMarks(marks.stream().map(FormCommand::mark).toList())
            .build();
    ReadFormResponse reply;
    try (Connection connection = server.connect()) {
      reply = ComplianceGrpc.newBlockingStub(connection.channel()).readForm(request);
    }
    if (!reply.getProblem().isEmpty()) {
      throw new BadInputException(
          reply.getProblem()
              + " Nothing was written. Say what the cells are with --mark, or in the page of 'isolume open'.");
    }
    SheetForm form =
        name == null ? reply.getForm() : reply.getForm().toBuilder().setName(name).build();
    List<Path> files = new ArrayList<>(Stream.ofNullable(out).toList());
    if (name != null) {
      files.add(Files.createDirectories(UserForms.folder()).resolve(name + ".json"));
    }
    for (Path file : files) {
      if (Files.exists(file)
          && Files.exists(readings.file())
          && Files.isSameFile(file, readings.file())) {
        throw new BadInputException(
            "The form would replace your readings in " + file + ". Give --out another name.");
      }
      UserFiles.write(
          file, (JsonFormat.printer().print(form) + "\n").getBytes(StandardCharsets.UTF_8));
    }
    output.print(reply.toBuilder().clearSheets(), () -> text(reply, files));
    return ExitStatus.OK;
  }

  private static FormField mark(String text) {
    Matcher parts = MARK.matcher(text);
    List<FormRole> roles =
        Arrays.stream(FormRole.values())
            .filter(role -> role != FormRole.UNRECOGNIZED && role != FormRole.FORM_ROLE_OTHER)
            .toList();
    FormRole role =
        roles.stream()
            .filter(each -> parts.matches() && words(each).equals(parts.group(3)))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "--mark takes cells and what they are, such as B3=room, not "
                            + Text.quote(text)
                            + ". They can be: "
                            + roles.stream()
                                .map(FormCommand::words)
                                .collect(Collectors.joining(", "))
                            + "."));
    FormField.Builder mark = FormField.newBuilder().setRole(role);
    mark.getCellsBuilder()
        .setSheet(parts.group(1) == null ? 0 : Integer.parseInt(parts.group(1)) - 1)
        .setRanges(parts.group(2));
    return (parts.group(4) == null ? mark : mark.addDisplays(Integer.parseInt(parts.group(4))))
        .build();
  }

  private static String words(FormRole role) {
    return role.name().replace("FORM_ROLE_", "").replace('_', '-').toLowerCase(Locale.ROOT);
  }

  private static String text(ReadFormResponse reply, List<Path> files) {
    StringBuilder text =
        new StringBuilder(
            reply.getUse().getOrigin() == FormUse.Origin.RECOGNIZED
                ? "This is the saved form " + Text.quote(reply.getUse().getName()) + ".\n\n"
                : "");
    for (FileDisplay display : reply.getDisplaysList()) {
      text.append(display.getName().isEmpty() ? "The display" : display.getName()).append('\n');
      display.getMeasurements().getCellsList().stream()
          .filter(
              use ->
                  use.getKind() != CellUse.Kind.UNUSED
                      || display.getMeasurements().getLeftOutList().contains(use))
          .forEach(
              use ->
                  text.append(
                      Text.format(
                          "  %-14s %s%s\n",
                          use.getCells(),
                          use.getKind() == CellUse.Kind.DERIVED ? "not read: " : "",
                          use.getMeaning())));
      display
          .getMeasurements()
          .getEarlierList()
          .forEach(
              earlier ->
                  text.append("  Earlier, and not judged: ")
                      .append(earlier.getName())
                      .append('\n'));
      text.append(display.getProblem().isEmpty() ? "" : "  " + display.getProblem() + "\n")
          .append('\n');
    }
    for (FormDoubt doubt : reply.getDoubtsList()) {
      String cells =
          (doubt.getCells().getSheet() == 0 ? "" : doubt.getCells().getSheet() + 1 + "!")
              + doubt.getCells().getRanges();
      text.append("Question: ").append(doubt.getQuestion()).append('\n');
      doubt
          .getLikelyRolesList()
          .forEach(
              role ->
                  text.append("  --mark '")
                      .append(cells)
                      .append('=')
                      .append(words(role))
                      .append(
                          role == FormRole.FORM_ROLE_LUMINANCE
                              ? ":" + (reply.getForm().getDisplaysCount() + 1)
                              : "")
                      .append("'\n"));
    }
    files.forEach(file -> text.append("Written to ").append(file).append(".\n"));
    return text.append(
            files.isEmpty() ? "Keep the form with --save NAME, or write it with --out FILE.\n" : "")
        .toString();
  }
}
