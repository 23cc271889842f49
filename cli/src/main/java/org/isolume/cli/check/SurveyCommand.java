package org.isolume.cli.check;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.isolume.cli.common.Connection;
import org.isolume.cli.common.ExitStatus;
import org.isolume.cli.common.JudgedTarget;
import org.isolume.cli.common.OccasionOptions;
import org.isolume.cli.common.Output;
import org.isolume.cli.common.ReadingsFlags;
import org.isolume.cli.common.ServerOptions;
import org.isolume.cli.common.Summaries;
import org.isolume.cli.common.UncertaintyOptions;
import org.isolume.cli.common.UserFiles;
import org.isolume.cli.common.UserPolicies;
import org.isolume.core.BadInputException;
import org.isolume.core.report.TextReport;
import org.isolume.services.compliance.check.DisplaysSummary;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.GetSurveyTemplateRequest;
import org.isolume.v1.OutputFile;
import org.isolume.v1.PolicyChoice;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.ReportFormat;
import org.isolume.v1.RunSurveyRequest;
import org.isolume.v1.RunSurveyResponse;
import org.isolume.v1.SurveyGrpc;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code isolume survey}. */
@Command(
    name = "survey",
    description = "Judge every display in some files, and write one report to sign.")
public final class SurveyCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description = "Readings, as 'isolume check' takes them. With --template, the file to write.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for survey.pdf, survey.html and survey.xlsx.")
  private @Nullable Path folder;

  @Option(names = "--template", description = "Write a blank workbook to fill in, and stop.")
  private boolean template;

  @Option(
      names = "--policy",
      paramLabel = "ID",
      description =
          "A policy's id or a .json file, for displays whose row names none (default tg18-primary).")
  private @Nullable String policy;

  @Option(
      names = "--policy-for",
      paramLabel = "USE=ID",
      description = "The policy for displays of this use, such as mammography=acr-mammography.")
  private Map<String, String> policyByUse = new LinkedHashMap<>();

  @Mixin private OccasionOptions occasion = new OccasionOptions();
  @Mixin private JudgedTarget target = new JudgedTarget();
  @Mixin private ReadingsFlags readings = new ReadingsFlags();
  @Mixin private UncertaintyOptions uncertainty = new UncertaintyOptions();
  @Mixin private ServerOptions server = new ServerOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException {
    return template ? writeTemplate() : survey();
  }

  private int survey() throws IOException {
    if (files.isEmpty()) {
      throw new BadInputException(
          "Name the files of readings, or ask for a blank one with --template.");
    }
    RunSurveyRequest.Builder request =
        RunSurveyRequest.newBuilder()
            .setTarget(target.toMessage())
            .setDetails(occasion.toMessage())
            .addAllOwnPolicies(UserPolicies.all());
    if (policy != null) {
      request.setPolicy(choice(policy));
    }
    policyByUse.forEach((use, name) -> request.putPolicyByUse(use, choice(name)));
    List<ReadingsInput> inputs =
        files.stream().map(readings::toMessage).map(uncertainty::addTo).toList();
    request.setInput(inputs.get(0)).addAllMoreInputs(inputs.subList(1, inputs.size()));
    Path out = folder;
    if (out != null) {
      UserFiles.requireFolder(out);
      requireNoInput(out.resolve("survey.xlsx"));
      request
          .addReportFormats(ReportFormat.REPORT_FORMAT_PDF)
          .addReportFormats(ReportFormat.REPORT_FORMAT_HTML)
          .setWorkbook(true);
    }
    try (Connection connection = server.connect()) {
      RunSurveyResponse reply =
          SurveyGrpc.newBlockingStub(connection.channel()).runSurvey(request.build());
      if (out != null) {
        UserFiles.writeAll(out, reply.getFilesList());
      }
      output.print(
          reply.toBuilder().clearFiles(),
          () ->
              TextReport.render(new DisplaysSummary(reply.getDisplaysList()).findings())
                  + (out == null
                      ? "\nGive --out DIR for the reports.\n"
                      : Summaries.written(out, reply.getFilesList())));
      return ExitStatus.of(reply.getVerdict());
    }
  }

  private void requireNoInput(Path written) throws IOException {
    for (Path file : files) {
      if (Files.exists(written) && Files.exists(file) && Files.isSameFile(file, written)) {
        throw new BadInputException(
            "The results would replace your readings in " + file + ". Give --out another folder.");
      }
    }
  }

  private int writeTemplate() {
    if (files.size() > (folder == null ? 1 : 0)) {
      throw new BadInputException("--template writes one file. Name it, or give --out DIR.");
    }
    OutputFile blank;
    try (Connection connection = server.connect()) {
      blank =
          SurveyGrpc.newBlockingStub(connection.channel())
              .getSurveyTemplate(GetSurveyTemplateRequest.getDefaultInstance())
              .getFile();
    }
    Path named = folder != null ? folder : files.isEmpty() ? Path.of("") : files.get(0);
    boolean isFolder = Files.isDirectory(named) || (folder != null && !isWorkbook(named));
    Path path = isFolder ? named.resolve("survey-template.xlsx") : named;
    if (Files.exists(path)) {
      throw new BadInputException(path + " exists, and may be filled in. Name a new file.");
    }
    if (!isWorkbook(path)) {
      throw new BadInputException(
          "The template's name must end in .xlsx, and " + path + " does not.");
    }
    UserFiles.write(path, blank.getContent().toByteArray());
    output.print(
        blank.toBuilder().setName(path.toString()).clearContent(),
        () -> "Written to " + path + ". Fill in a row for each display.");
    return ExitStatus.OK;
  }

  private static boolean isWorkbook(Path path) {
    return UserFiles.nameOf(path).matches("(?i).*\\.xlsx");
  }

  private static PolicyChoice choice(String name) {
    CheckRequest.Builder chosen = UserPolicies.choose(name);
    return chosen.hasPolicy()
        ? PolicyChoice.newBuilder().setPolicy(chosen.getPolicy()).build()
        : PolicyChoice.newBuilder().setPolicyId(chosen.getPolicyId()).build();
  }
}
