package org.isolume.benchmarks.fuzz;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.services.common.RequestFile;
import org.isolume.v1.FormRepeat;
import org.isolume.v1.ReadFormRequest;
import org.isolume.v1.ReadingsFile;
import org.isolume.v1.ReadingsInput;
import org.isolume.v1.SheetForm;

/**
 * Reads one sheet through a stranger's form, and edits that form. The form is in binary protobuf.
 */
final class FuzzedForms {
  private static final ReadingsFile SHEET =
      ReadingsFile.newBuilder()
          .setContent(
              ByteString.copyFromUtf8(
                  IntStream.range(0, 6)
                      .mapToObj(
                          i ->
                              51 * i
                                  + ","
                                  + (1.5 + 16 * i * i)
                                  + ","
                                  + (1.4 + 15 * i * i)
                                  + ",0.31,0.33")
                      .collect(
                          Collectors.joining(
                              "\n",
                              "Lamb: 0.1\nDate,2026-03-02\nDDL,Before,After,x,y\n",
                              "\n\nUNL80\n150,155,149\n156,160,154\n151,153,148\n\nVisual,ok\nLmax,380\n"))))
          .build();

  private FuzzedForms() {}

  static List<byte[]> seeds() {
    SheetForm guess =
        RequestFile.readForm(
                ReadFormRequest.newBuilder()
                    .setInput(ReadingsInput.newBuilder().setFile(SHEET))
                    .build())
            .getForm();
    return Stream.of(
            guess,
            guess.toBuilder()
                .clearLabels()
                .setRepeat(FormRepeat.newBuilder().setColumns(1).setSheets(true))
                .build())
        .map(SheetForm::toByteArray)
        .toList();
  }

  static void read(byte[] input) {
    SheetForm form;
    try {
      form = SheetForm.parseFrom(input);
    } catch (InvalidProtocolBufferException e) {
      throw new BadInputException("This is no form.", e);
    }
    ReadFormRequest.Builder request =
        ReadFormRequest.newBuilder()
            .setInput(ReadingsInput.newBuilder().setFile(SHEET.toBuilder().setForm(form)));
    RequestFile.readForm(request.build());
    RequestFile.readForm(
        request.setEdit(true).addAllMarks(form.getFieldsList().stream().limit(2).toList()).build());
    if (form.getFieldsCount() == 0) {
      // The editor starts from such a form, but nothing is read through it.
      throw new BadInputException("The form has no fields.");
    }
  }
}
