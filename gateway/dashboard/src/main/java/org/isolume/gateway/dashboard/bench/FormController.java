package org.isolume.gateway.dashboard.bench;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.QueryValue;
import io.micronaut.http.multipart.CompletedFileUpload;
import io.micronaut.security.annotation.Secured;
import jakarta.annotation.Nullable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.Text;
import org.isolume.gateway.access.RequiredRole;
import org.isolume.gateway.access.RoleNames;
import org.isolume.gateway.dashboard.fleet.CarriedSheet;
import org.isolume.gateway.dashboard.fleet.CarriedSheet.Origin;
import org.isolume.gateway.dashboard.fleet.ReadingsForm;
import org.isolume.gateway.dashboard.ui.Component;
import org.isolume.gateway.dashboard.ui.Component.Actions;
import org.isolume.gateway.dashboard.ui.Component.Banner;
import org.isolume.gateway.dashboard.ui.Component.Button;
import org.isolume.gateway.dashboard.ui.Component.Card;
import org.isolume.gateway.dashboard.ui.Component.Label;
import org.isolume.gateway.dashboard.ui.Component.Link;
import org.isolume.gateway.dashboard.ui.Component.SheetEditor;
import org.isolume.gateway.dashboard.ui.Component.Table;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Page;
import org.isolume.gateway.dashboard.ui.PageRequest;
import org.isolume.gateway.dashboard.ui.Paths;
import org.isolume.gateway.dashboard.ui.Section;
import org.isolume.gateway.dashboard.ui.Services;
import org.isolume.gateway.dashboard.ui.StatusStyle;
import org.isolume.gateway.http.BodyLimit;
import org.isolume.gateway.http.HttpProblem;
import org.isolume.gateway.http.Responses;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.CheckResponse;
import org.isolume.v1.DeleteFormRequest;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FormDoubt;
import org.isolume.v1.FormRole;
import org.isolume.v1.FormUse;
import org.isolume.v1.ListFormsRequest;
import org.isolume.v1.ReadFormRequest;
import org.isolume.v1.ReadFormResponse;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SavedForm;
import org.isolume.v1.SheetForm;
import org.isolume.v1.Verdict;

/** The saved forms, and the editor in which a sheet's form is put right and saved. */
@Controller(produces = MediaType.ALL, consumes = MediaType.ALL)
@Secured(RoleNames.VIEWER)
record FormController(Services services) {
  @Get("/forms")
  Page list(PageRequest request) {
    return new Page(
            request,
            Section.FORMS,
            "Forms",
            "Show Isolume once which cells of your form hold what. It then knows every sheet that has the same labels.")
        .add(
            new Card(
                "",
                HtmlForm.post(
                    "/forms",
                    "Open the sheet",
                    Field.of("file", "file", "A sheet that is filled in")
                        .required()
                        .hint(
                            "xlsx, xls, ods, CSV or TSV. Only its form is saved, not its readings"))),
            new Card(
                "Saved forms",
                Table.of(
                    List.of("Name", "Saved by", "Saved", ""),
                    saved(),
                    saved -> row(request, saved),
                    "No form has been saved yet.")));
  }

  @Post("/forms")
  @BodyLimit(ReadingsForm.MAX_BYTES)
  Page open(PageRequest request, @Body FormValues form, @Nullable CompletedFileUpload file) {
    request.ifRefused(() -> list(request));
    ReadingsInput input = ReadingsForm.read(form, file, FleetDisplay.getDefaultInstance());
    CheckRequest check = CheckRequest.getDefaultInstance();
    return editor(
        request,
        ReadFormRequest.newBuilder().setInput(input).build(),
        Origin.CHECK,
        check,
        CarriedSheet.fields(Origin.CHECK, check, input));
  }

  /** The editor for a sheet that another page carried here. */
  @Post("/forms/carried")
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  Page carried(PageRequest request, @Body FormValues form) {
    request.ifRefused(() -> list(request));
    return editor(
        request,
        CarriedSheet.edited(form),
        form.choice("origin", Origin.CHECK),
        check(form),
        Stream.of("origin", "request", "input")
            .map(name -> Field.hidden(name, form.text(name)))
            .toList());
  }

  /** For the editor's script, which takes the reading and the results from the page. */
  @Post("/forms/read")
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  Page read(PageRequest request, @Body FormValues form) {
    return editor(request, CarriedSheet.edited(form), Origin.CHECK, check(form), List.of());
  }

  @Post("/forms/save")
  @Secured(RoleNames.PHYSICIST)
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  HttpResponse<?> save(@Body FormValues form) {
    services.sheets().saveForm(CarriedSheet.edited(form).getInput().getFile().getForm());
    return HttpResponse.noContent();
  }

  @Post("/forms/file")
  @BodyLimit(ReadingsForm.MAX_CARRIED_BYTES)
  HttpResponse<?> edited(@Body FormValues form) {
    return file(CarriedSheet.edited(form).getInput().getFile().getForm());
  }

  @Get("/forms/file")
  HttpResponse<?> download(@QueryValue(defaultValue = "") String name) {
    return file(
        saved().stream()
            .map(SavedForm::getForm)
            .filter(form -> form.getName().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(() -> new HttpProblem(400, "There is no form " + Text.quote(name) + ".")));
  }

  @Post("/forms/delete")
  @Secured(RoleNames.PHYSICIST)
  HttpResponse<?> delete(PageRequest request, @QueryValue(defaultValue = "") String name) {
    request.ifRefused(() -> list(request));
    services.sheets().deleteForm(DeleteFormRequest.newBuilder().setName(name).build());
    return Responses.redirect("/forms");
  }

  private List<SavedForm> saved() {
    return services.sheets().listForms(ListFormsRequest.getDefaultInstance()).getFormsList();
  }

  private static List<Component> row(PageRequest request, SavedForm saved) {
    Map<String, String> name = Map.of("name", saved.getForm().getName());
    List<Component> actions = new ArrayList<>();
    actions.add(new Link("Download", Paths.withQuery("/forms/file", name)));
    if (maySave(request)) {
      actions.add(
          new Button(
              "Delete",
              Paths.withQuery("/forms/delete", name),
              "Delete this form? Its sheets will be guessed again."));
    }
    return List.of(
        new Label(saved.getForm().getName()),
        new Label(saved.getSavedBy()),
        request.timeCell(saved.getSavedAt()),
        new Actions(actions));
  }

  /** A sheet that came from a check keeps that check's policy and target. */
  private static CheckRequest check(FormValues form) {
    return form.choice("origin", Origin.CHECK) == Origin.CHECK
        ? form.carried("request", CheckRequest.parser())
        : CheckRequest.getDefaultInstance();
  }

  /** Without anything to carry, the browser has the sheet's cells already. */
  private Page editor(
      PageRequest request,
      ReadFormRequest call,
      Origin origin,
      CheckRequest check,
      List<Field> carried) {
    ReadFormResponse reading = services.compliance().readForm(call);
    ReadFormResponse.Builder shown = reading.toBuilder().clearDisplays();
    List<Component> results = judge(shown, check, call.getInput());
    if (carried.isEmpty()) {
      shown.clearSheets();
    }
    String file = call.getInput().getFile().getName();
    String name = reading.getForm().getName();
    return new Page(request, Section.FORMS, file, provenance(reading.getUse()))
        .add(
            new SheetEditor(
                json(JsonFormat.printer().omittingInsignificantWhitespace(), shown.build()),
                name.isEmpty() ? file.replaceFirst("\\.\\w{1,4}$", "") : name,
                carried,
                new Link(origin.action(), origin.path()),
                maySave(request),
                results));
  }

  private static String provenance(FormUse use) {
    return use.getOrigin() == FormUse.Origin.RECOGNIZED
        ? "Read through the saved form " + Text.quote(use.getName()) + "."
        : "The colours show how this sheet is read. Put right what is wrong, then save the form.";
  }

  /** The results to show. Questions that a failure makes needless are taken from the reading. */
  private List<Component> judge(
      ReadFormResponse.Builder reading, CheckRequest check, ReadingsInput input) {
    String problem = reading.getProblem();
    if (problem.isEmpty()) {
      CheckRequest.Builder call = check.toBuilder().clearReportFormats().setInput(input);
      call.getInputBuilder().getFileBuilder().setForm(reading.getForm());
      try {
        CheckResponse result = services.compliance().check(call.build());
        if (result.getVerdict() == Verdict.FAIL
            && result.getDisplaysList().stream()
                .allMatch(each -> each.getVerdict() == Verdict.FAIL)) {
          dropVisualQuestions(reading);
        }
        return FormResults.of(result, reading.getDoubtsCount() > 0);
      } catch (StatusRuntimeException e) {
        if (e.getStatus().getCode() != Status.Code.INVALID_ARGUMENT) {
          throw e;
        }
        problem = String.valueOf(e.getStatus().getDescription());
      }
    }
    return List.of(new Banner(StatusStyle.MARGINAL, "No result yet", List.of(problem)));
  }

  /** A failing sheet often says so in words of its own, whose meaning cannot change the verdict. */
  private static void dropVisualQuestions(ReadFormResponse.Builder reading) {
    List<FormDoubt> open =
        reading.getDoubtsList().stream()
            .filter(
                doubt ->
                    reading.getForm().getDoubtsList().contains(doubt)
                        || !doubt.getLikelyRolesList().contains(FormRole.FORM_ROLE_VISUAL_TEST))
            .toList();
    reading.clearDoubts().addAllDoubts(open);
  }

  /** A saved form bears on the verdicts of every site. */
  private static boolean maySave(PageRequest request) {
    return request.hasRole(RequiredRole.PHYSICIST, "");
  }

  private static HttpResponse<?> file(SheetForm form) {
    return Responses.withFileName(
        Responses.text("application/json", json(JsonFormat.printer(), form) + "\n"),
        (form.getName().isEmpty() ? "form" : form.getName()) + ".json");
  }

  private static String json(JsonFormat.Printer printer, Message message) {
    try {
      return printer.print(message);
    } catch (InvalidProtocolBufferException e) {
      throw new UncheckedIOException(e);
    }
  }
}
