package org.isolume.gateway.dicom;

import static java.util.stream.Collectors.joining;

import com.google.common.xml.XmlEscapers;
import com.google.protobuf.ByteString;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MutableHttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.isolume.core.Text;
import org.isolume.gateway.dicom.Intake.Outcome;
import org.isolume.gateway.dicomio.DicomText;
import org.isolume.gateway.dicomio.DimseStatus;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.http.Responses;

/** The Store Instances Response Module (PS3.18 I), as DICOM JSON or XML. */
final class StowResponse {
  private static final String DICOM_XML = "application/dicom+xml";
  private static final List<String> LEVELS = List.of("/studies/", "/series/", "/instances/");
  private static final List<Integer> PASSING =
      List.of(DimseStatus.OUT_OF_RESOURCES, DimseStatus.CENTRAL_QA_UNREACHABLE);

  /** A sequence has items and no value. */
  private record Attribute(String tag, String vr, String value, List<List<Attribute>> items) {
    Attribute(String tag, String vr, String value) {
      this(tag, vr, value, List.of());
    }

    boolean isEmpty() {
      return value.isEmpty() && items.isEmpty();
    }
  }

  private StowResponse() {}

  /**
   * @param base the DICOMweb address at which the instances can be retrieved, if one is known
   */
  static HttpResponse<?> of(List<Outcome> outcomes, String accept, Optional<String> base) {
    List<Attribute> module = new ArrayList<>();
    List<String> studies =
        outcomes.stream()
            .filter(each -> each.status().done())
            .map(Outcome::study)
            .distinct()
            .toList();
    module.add(retrieveUrl(base, studies.size() == 1 ? studies : List.of("")));
    sequence(module, "00081198", outcomes, base, each -> !each.status().done() && named(each));
    sequence(module, "00081199", outcomes, base, each -> each.status().done());
    sequence(module, "0008119A", outcomes, base, each -> !each.status().done() && !named(each));
    MutableHttpResponse<?> response =
        accept.contains(DICOM_XML) && !accept.contains("json")
            ? Responses.bytes(DICOM_XML, ByteString.copyFromUtf8(document(module)))
            : Responses.bytes(StowController.DICOM_JSON, ByteString.copyFromUtf8(json(module)));
    return response.status(status(outcomes.stream().map(Outcome::status).toList()));
  }

  private static int status(List<DimseStatus> statuses) {
    if (statuses.stream().anyMatch(DimseStatus::done)) {
      return statuses.stream().allMatch(DimseStatus::done) ? 200 : 202;
    }
    return statuses.stream().allMatch(status -> PASSING.contains(status.code())) ? 503 : 409;
  }

  private static boolean named(Outcome outcome) {
    return InstanceHeader.isUid(outcome.header().sopInstance())
        && InstanceHeader.isUid(outcome.header().sopClass());
  }

  private static void sequence(
      List<Attribute> module,
      String tag,
      List<Outcome> outcomes,
      Optional<String> base,
      Predicate<Outcome> belongs) {
    List<List<Attribute>> items =
        outcomes.stream().filter(belongs).map(each -> item(each, base)).toList();
    if (!items.isEmpty()) {
      module.add(new Attribute(tag, "SQ", "", items));
    }
  }

  private static List<Attribute> item(Outcome outcome, Optional<String> base) {
    List<Attribute> item = new ArrayList<>();
    DimseStatus status = outcome.status();
    if (!status.done()) {
      item.add(new Attribute("00000902", "LO", DicomText.fit(status.comment(), 64)));
    }
    if (named(outcome)) {
      item.add(new Attribute("00081150", "UI", outcome.header().sopClass()));
      item.add(new Attribute("00081155", "UI", outcome.header().sopInstance()));
    }
    if (status.done()) {
      item.add(
          retrieveUrl(
              base, List.of(outcome.study(), outcome.series(), outcome.header().sopInstance())));
    } else {
      item.add(new Attribute("00081197", "US", String.valueOf(status.code())));
    }
    return item;
  }

  /** Of a study or an instance. Its type is 2, so it is empty where there is none. */
  private static Attribute retrieveUrl(Optional<String> base, List<String> uids) {
    String path =
        IntStream.range(0, uids.size())
            .mapToObj(i -> LEVELS.get(i) + uids.get(i))
            .collect(joining());
    boolean valid = uids.stream().allMatch(InstanceHeader::isUid);
    return new Attribute(
        "00081190", "UR", base.filter(unused -> valid).map(url -> url + path).orElse(""));
  }

  private static String json(List<Attribute> attributes) {
    return attributes.stream()
        .map(
            each ->
                Text.format(
                    "\"%s\":{\"vr\":\"%s\"%s}",
                    each.tag(), each.vr(), each.isEmpty() ? "" : ",\"Value\":[" + json(each) + "]"))
        .collect(joining(",", "{", "}"));
  }

  /** Values are printable ASCII with no backslash. */
  private static String json(Attribute attribute) {
    return switch (attribute.vr()) {
      case "SQ" -> attribute.items().stream().map(StowResponse::json).collect(joining(","));
      case "US" -> attribute.value();
      default -> '"' + attribute.value().replace("\"", "\\\"") + '"';
    };
  }

  private static String document(List<Attribute> module) {
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"
        + "<NativeDicomModel xmlns=\"http://dicom.nema.org/PS3.19/models/NativeDICOM\">"
        + xml(module)
        + "</NativeDicomModel>";
  }

  private static String xml(List<Attribute> attributes) {
    return attributes.stream()
        .map(
            each ->
                Text.format(
                    "<DicomAttribute tag=\"%s\" vr=\"%s\">%s</DicomAttribute>",
                    each.tag(), each.vr(), each.isEmpty() ? "" : xml(each)))
        .collect(joining());
  }

  private static String xml(Attribute attribute) {
    List<List<Attribute>> items = attribute.items();
    return items.isEmpty()
        ? "<Value number=\"1\">"
            + XmlEscapers.xmlContentEscaper().escape(attribute.value())
            + "</Value>"
        : IntStream.range(0, items.size())
            .mapToObj(i -> Text.format("<Item number=\"%d\">%s</Item>", i + 1, xml(items.get(i))))
            .collect(joining());
  }
}
