package org.isolume.services.common;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.readings.internal.SheetFile;
import org.isolume.core.readings.internal.form.FormCopies;
import org.isolume.core.readings.internal.form.FormEditor;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.reader.SheetDisplay;
import org.isolume.v1.FormUse;
import org.isolume.v1.ReadFormRequest;
import org.isolume.v1.ReadFormResponse;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SheetForm;

/** The file of a request, opened, and the form that it is read through. */
public final class RequestFile {
  private static final int MAX_SAVED_FORMS = 500;
  private static final int MAX_DOUBTS = 200;

  private final ReadingsInput input;
  private final SheetFile file;

  /** What a file holds, and the form that it was read through unless it is a program's export. */
  record Read(
      List<SheetDisplay> displays, Predicate<SheetDisplay> wanted, Optional<FormUse> form) {}

  private RequestFile(ReadingsInput input) {
    this.input = input;
    ReadingsFile given = input.getFile();
    file =
        new SheetFile(
            source(input),
            given.getContent().toByteArray(),
            new SheetFile.Flags(
                given.getColumns(),
                given.getUnit(),
                given.getLevels(),
                given.getSheet(),
                given.getIgnore()));
  }

  static String source(ReadingsInput input) {
    return input.getFile().getName().isEmpty() ? "readings" : input.getFile().getName();
  }

  private static <T> T naming(ReadingsInput input, Supplier<T> work) {
    try {
      return work.get();
    } catch (BadInputException e) {
      throw new BadInputException(source(input) + ": " + e.getMessage(), e);
    }
  }

  static Read read(ReadingsInput input) {
    return naming(
        input,
        () -> {
          RequestFile opened = new RequestFile(input);
          if (opened.file.export().isPresent() && !input.getFile().hasForm()) {
            return new Read(
                opened.file.export().stream().toList(), display -> true, Optional.empty());
          }
          SheetFile.Chosen chosen = opened.requireSheets().choose();
          return opened.read(chosen, opened.file.read(chosen));
        });
  }

  private RequestFile requireSheets() {
    if (file.export().isPresent()) {
      throw new BadInputException("this is a program's export and no sheet, so it needs no form.");
    }
    return this;
  }

  private SheetFile.Chosen choose() {
    ReadingsFile given = input.getFile();
    if (given.hasForm()) {
      return new SheetFile.Chosen(
          FormMessages.read(given.getForm()), SheetFile.Origin.GIVEN, List.of());
    }
    if (given.getSavedFormsCount() > MAX_SAVED_FORMS) {
      throw new BadInputException(
          "it comes with more than the limit of " + MAX_SAVED_FORMS + " saved forms.");
    }
    return file.choose(given.getSavedFormsList().stream().map(RequestFile::readSaved).toList());
  }

  private static FormLayout readSaved(SheetForm form) {
    try {
      return FormMessages.read(form);
    } catch (BadInputException e) {
      throw new BadInputException(
          "mend or remove the saved form "
              + Text.quote(form.getName())
              + ", since "
              + e.getMessage(),
          e);
    }
  }

  private Read read(SheetFile.Chosen chosen, SheetFile.Result result) {
    return new Read(
        result.displays(), file.onWantedSheet(result.displays()), Optional.of(use(chosen)));
  }

  private static FormUse use(SheetFile.Chosen chosen) {
    return FormUse.newBuilder()
        .setOrigin(FormUse.Origin.valueOf(chosen.origin().name()))
        .setName(chosen.form().name())
        .setConfirmed(
            chosen.origin() != SheetFile.Origin.GUESSED && chosen.form().questions().isEmpty())
        .build();
  }

  /**
   * Answers ReadForm, but for the questions about visual tests.
   *
   * @throws BadInputException if the file cannot be opened, or the form or a mark is not valid
   */
  public static ReadFormResponse readForm(ReadFormRequest request) {
    if (!request.getInput().hasFile()) {
      throw new BadInputException("The request holds no file.");
    }
    return naming(
        request.getInput(),
        () -> new RequestFile(request.getInput()).requireSheets().answer(request));
  }

  private ReadFormResponse answer(ReadFormRequest request) {
    ReadFormResponse.Builder reply = ReadFormResponse.newBuilder();
    file.sheets().forEach(sheet -> reply.addSheets(FormMessages.toMessage(sheet)));
    SheetFile.Chosen chosen;
    try {
      chosen = choose();
    } catch (BadInputException e) {
      if (input.getFile().hasForm()) {
        throw e;
      }
      chosen = new SheetFile.Chosen(FormLayout.EMPTY, SheetFile.Origin.GUESSED, List.of());
      reply.setProblem(source(input) + ": " + e.getMessage());
    }
    if (request.getEdit() || request.getMarksCount() > 0) {
      FormLayout edited =
          FormEditor.apply(
              chosen.form(),
              request.getMarksList().stream().map(FormMessages::read).toList(),
              file.sheets());
      chosen = new SheetFile.Chosen(edited, SheetFile.Origin.GIVEN, List.of());
      reply.clearProblem();
    }
    boolean guessed = chosen.origin() == SheetFile.Origin.GUESSED;
    reply
        .setUse(use(chosen))
        .setForm(
            FormMessages.toMessage(
                guessed ? FormCopies.folded(chosen.form(), file.sheets()) : chosen.form()));
    try {
      SheetFile.Result result = file.read(chosen);
      result
          .placed()
          .fields()
          .forEach(field -> reply.addPlacedFields(FormMessages.toMessage(field)));
      Stream.concat(
              chosen.form().questions().stream(),
              result.displays().stream()
                  .flatMap(display -> display.doubts().stream())
                  .map(SheetDisplay.Doubted::question))
          .map(FormMessages::toMessage)
          .distinct()
          .limit(MAX_DOUBTS)
          .forEach(reply::addDoubts);
      reply.addAllDisplays(FileDisplays.of(read(chosen, result), input, false));
    } catch (BadInputException e) {
      if (reply.getPlacedFieldsCount() == 0) {
        reply
            .addAllPlacedFields(reply.getForm().getFieldsList())
            .addAllDoubts(reply.getForm().getDoubtsList());
      }
      String problem = String.valueOf(e.getMessage());
      if (reply.getProblem().isEmpty()) {
        reply.setProblem(
            problem.startsWith(source(input)) ? problem : source(input) + ": " + problem);
      }
    }
    return reply.build();
  }
}
