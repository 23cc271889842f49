package org.isolume.gateway.dashboard.fleet;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import java.util.List;
import org.isolume.core.BadInputException;
import org.isolume.gateway.dashboard.ui.Field;
import org.isolume.gateway.dashboard.ui.FormValues;
import org.isolume.gateway.dashboard.ui.HtmlForm;
import org.isolume.gateway.dashboard.ui.Labels;
import org.isolume.v1.ReadFormRequest;
import org.isolume.v1.ReadingsInput;

/**
 * A sheet on its way to the form's editor and back. The server keeps nothing, so the pages carry
 * the sheet, the rest of the request that it came in, and the page that it came from.
 */
public final class CarriedSheet {
  /** A parsed tree takes many times the memory of its JSON. */
  private static final int MAX_EDIT_LENGTH = 2 << 20;

  /** The page that a sheet goes back to. */
  public enum Origin {
    CHECK("/check/carried", "Check the sheet"),
    SURVEY("/survey/carried", "Go on to the survey"),
    IMPORT("/import/carried", "Preview the import");

    private final String path;
    private final String action;

    Origin(String path, String action) {
      this.path = path;
      this.action = action;
    }

    public String path() {
      return path;
    }

    public String action() {
      return action;
    }
  }

  private CarriedSheet() {}

  /**
   * A button that opens the editor on the sheet of a request, which has it as its field "input".
   */
  public static HtmlForm button(Origin origin, Message request) {
    var input = request.getDescriptorForType().findFieldByName("input");
    return new HtmlForm(
        true,
        "/forms/carried",
        "See how the sheet was read",
        fields(
            origin,
            request.toBuilder().clearField(input).build(),
            (ReadingsInput) request.getField(input)));
  }

  /** The hidden fields that carry a sheet. */
  public static List<Field> fields(Origin origin, Message request, ReadingsInput input) {
    return List.of(
        Field.hidden("origin", Labels.key(origin)),
        Field.carrying("request", request),
        Field.carrying("input", input));
  }

  /**
   * The sheet with the form as it has been edited, and the marks that are to be applied to that.
   */
  public static ReadFormRequest edited(FormValues form) {
    ReadFormRequest.Builder edit = ReadFormRequest.newBuilder();
    String json = form.text("edit");
    if (json.length() > MAX_EDIT_LENGTH) {
      throw new BadInputException("The form is too large. Mark one display, and let it repeat.");
    }
    try {
      JsonFormat.parser().merge(json.isEmpty() ? "{}" : json, edit);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException("The form did not arrive whole. Open the sheet again.", e);
    }
    ReadingsInput.Builder input = form.carried("input", ReadingsInput.parser()).toBuilder();
    if (edit.getInput().getFile().hasForm()) {
      input.getFileBuilder().setForm(edit.getInput().getFile().getForm());
      edit.setEdit(true);
    }
    return edit.setInput(input).build();
  }
}
