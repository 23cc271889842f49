package org.isolume.services.common;

import com.google.protobuf.ProtocolMessageEnum;
import java.util.Optional;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.measurement.Spot;
import org.isolume.core.readings.internal.form.FieldRole;
import org.isolume.core.readings.internal.form.FormLayout;
import org.isolume.core.readings.internal.form.FormLimits;
import org.isolume.core.readings.internal.form.LayoutField;
import org.isolume.core.readings.internal.form.OpenQuestion;
import org.isolume.core.readings.internal.grid.CellArea;
import org.isolume.core.readings.internal.grid.CellGrid;
import org.isolume.core.readings.internal.notation.CellRange;
import org.isolume.v1.FormDisplay;
import org.isolume.v1.FormDoubt;
import org.isolume.v1.FormField;
import org.isolume.v1.FormRole;
import org.isolume.v1.SheetCells;
import org.isolume.v1.SheetForm;
import org.isolume.v1.SheetGrid;

/** Converts between the messages of forms.proto and the core's form. */
public final class FormMessages {
  private static final int FORMAT_VERSION = 1;
  private static final int MAX_BYTES = 4 << 20;
  private static final int MAX_GRID_CELLS = 50_000;
  private static final String ROLE = "FORM_ROLE_";

  private FormMessages() {}

  /**
   * Converts a form and bounds it.
   *
   * @throws BadInputException if it is too large, inconsistent or of a later version
   */
  public static FormLayout read(SheetForm form) {
    if (form.getFormatVersion() < 0 || form.getFormatVersion() > FORMAT_VERSION) {
      throw new BadInputException(
          "the form is of version " + form.getFormatVersion() + ", which needs a later Isolume.");
    }
    if (form.getSerializedSize() > MAX_BYTES || form.getName().length() > 200) {
      throw new BadInputException(
          "the form is above the limit of 4 MiB, or its name above 200 characters.");
    }
    FormLayout read =
        new FormLayout(
            form.getName(),
            form.getDisplaysList().stream().map(FormMessages::read).toList(),
            form.getFieldsList().stream().map(FormMessages::read).toList(),
            new FormLayout.Repeat(
                form.getRepeat().getRows(),
                form.getRepeat().getColumns(),
                form.getRepeat().getSheets()),
            form.hasReadingsHoldRoomLight() ? form.getReadingsHoldRoomLight() : null,
            form.getLabelsList().stream()
                .map(label -> new FormLayout.Label(read(label.getCell()), label.getText()))
                .toList(),
            form.getDoubtsList().stream().map(FormMessages::read).toList());
    FormLimits.check(read);
    return read;
  }

  private static FormLayout.Slot read(FormDisplay display) {
    return display.getOccasion() == FormDisplay.Occasion.OCCASION_UNSPECIFIED
        ? FormLayout.Slot.PRESENT
        : new FormLayout.Slot(
            FormLayout.Occasion.valueOf(known(display.getOccasion())), display.getPresentDisplay());
  }

  static LayoutField read(FormField field) {
    if (field.getSpotsList().stream().anyMatch(spot -> spot < 1 || spot > Spot.values().length)) {
      throw new BadInputException("the form cannot be used: spots go from 1 to 9.");
    }
    return new LayoutField(
        read(field.getRole()),
        read(field.getCells()),
        field.getDisplaysList(),
        field.getText(),
        field.getPrefix(),
        field.getUnit(),
        field.getLabel(),
        field.hasGray() ? field.getGray() : Double.NaN,
        field.getSpotsList().stream().map(spot -> Spot.values()[spot - 1]).toList(),
        field.getPassingAnswersList(),
        field.getFailingAnswersList());
  }

  private static OpenQuestion read(FormDoubt doubt) {
    OpenQuestion.Kind kind =
        doubt.getKind() == FormDoubt.Kind.KIND_UNSPECIFIED
            ? OpenQuestion.Kind.BLOCKING
            : OpenQuestion.Kind.valueOf(known(doubt.getKind()));
    return new OpenQuestion(
        kind,
        doubt.getQuestion(),
        read(doubt.getCells()),
        doubt.getLikelyRolesList().stream().limit(8).map(FormMessages::read).toList(),
        doubt.getDisplaysList());
  }

  private static FieldRole read(FormRole role) {
    return FieldRole.valueOf(known(role).substring(ROLE.length()));
  }

  private static <E extends Enum<E> & ProtocolMessageEnum> String known(E value) {
    if (value.name().equals("UNRECOGNIZED")) {
      throw new BadInputException(
          "the form has a kind of cell or occasion that needs a later Isolume.");
    }
    return value.name();
  }

  private static CellArea read(SheetCells cells) {
    try {
      return new CellArea(
          cells.getSheet(),
          CellRange.parse(cells.getRanges()).stream()
              .map(
                  range ->
                      new CellRange("", range.top(), range.left(), range.bottom(), range.right()))
              .toList());
    } catch (BadInputException e) {
      throw new BadInputException(
          "the form cannot be used: "
              + Text.quote(cells.getRanges())
              + " is not cells such as B4 or B4:B21.",
          e);
    }
  }

  static SheetForm toMessage(FormLayout form) {
    SheetForm.Builder message =
        SheetForm.newBuilder().setFormatVersion(FORMAT_VERSION).setName(form.name());
    for (FormLayout.Slot slot : form.displays()) {
      FormDisplay.Builder display = message.addDisplaysBuilder();
      if (slot.occasion() != FormLayout.Occasion.PRESENT) {
        display
            .setOccasion(FormDisplay.Occasion.valueOf(slot.occasion().name()))
            .setPresentDisplay(slot.present());
      }
    }
    form.fields().forEach(field -> message.addFields(toMessage(field)));
    if (!form.repeat().equals(FormLayout.Repeat.NONE)) {
      message
          .getRepeatBuilder()
          .setRows(form.repeat().rows())
          .setColumns(form.repeat().columns())
          .setSheets(form.repeat().sheets());
    }
    Optional.ofNullable(form.holdsRoomLight()).ifPresent(message::setReadingsHoldRoomLight);
    form.labels()
        .forEach(
            label ->
                message.addLabelsBuilder().setCell(toMessage(label.cell())).setText(label.text()));
    form.questions().forEach(question -> message.addDoubts(toMessage(question)));
    return message.build();
  }

  static FormField toMessage(LayoutField field) {
    FormField.Builder message =
        FormField.newBuilder()
            .setRole(FormRole.valueOf(ROLE + field.role()))
            .addAllDisplays(field.displays())
            .setText(field.text())
            .setPrefix(field.prefix())
            .setUnit(field.unit())
            .setLabel(field.label())
            .addAllPassingAnswers(field.passingAnswers())
            .addAllFailingAnswers(field.failingAnswers());
    field.spots().forEach(spot -> message.addSpots(spot.ordinal() + 1));
    if (!field.cells().isEmpty()) {
      message.setCells(toMessage(field.cells()));
    }
    if (!Double.isNaN(field.gray())) {
      message.setGray(field.gray());
    }
    return message.build();
  }

  static FormDoubt toMessage(OpenQuestion question) {
    boolean blocks =
        question.kind() == OpenQuestion.Kind.BLOCKING
            || question.kind() == OpenQuestion.Kind.HIDDEN;
    return FormDoubt.newBuilder()
        .setQuestion(question.question())
        .setCells(toMessage(question.cells()))
        .setKind(
            blocks
                ? FormDoubt.Kind.KIND_UNSPECIFIED
                : FormDoubt.Kind.valueOf(question.kind().name()))
        .addAllLikelyRoles(
            question.likelyRoles().stream().map(role -> FormRole.valueOf(ROLE + role)).toList())
        .addAllDisplays(question.displays())
        .build();
  }

  private static SheetCells toMessage(CellArea cells) {
    return SheetCells.newBuilder().setSheet(cells.sheet()).setRanges(cells.toString()).build();
  }

  static SheetGrid toMessage(CellGrid sheet) {
    SheetGrid.Builder grid =
        SheetGrid.newBuilder()
            .setName(sheet.name())
            .setRows(sheet.height())
            .setColumns(sheet.width())
            .setHidden(sheet.isHidden())
            .setTruncated(sheet.filled().size() > MAX_GRID_CELLS);
    sheet.filled().stream()
        .limit(MAX_GRID_CELLS)
        .forEach(
            cell ->
                grid.addCellsBuilder()
                    .setRow(cell.row())
                    .setColumn(cell.column())
                    .setText(cell.text())
                    .setHidden(sheet.isHidden(cell)));
    return grid.build();
  }
}
