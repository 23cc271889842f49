package org.isolume.gateway.rendering;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ListValue;
import com.google.protobuf.Value;
import com.google.protobuf.util.JsonFormat;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.isolume.core.Text;
import org.isolume.v1.StoredInstance;

/**
 * Lists the instances of a study or a series by QIDO-RS. A PACS may give fewer than it was asked
 * for, with or without a warning (PS3.18 8.3.4.4), so the search is paged and then held to the
 * PACS's own count. What a search leaves out is looked for in the metadata, which has no limit.
 */
final class InstanceSearch {
  /** Azure refuses a limit above 200. */
  private static final int PAGE = 100;

  private static final String SOP_INSTANCE_UID = "00080018";
  private static final String STUDY_UID = "0020000D";
  private static final String SERIES_UID = "0020000E";
  private static final String SERIES_NUMBER = "00200011";
  private static final String INSTANCE_NUMBER = "00200013";
  private static final String INSTANCES_IN_STUDY = "00201208";
  private static final String INSTANCES_IN_SERIES = "00201209";

  private final Function<String, byte[]> pacs;
  private final String study;
  private final Optional<String> series;
  private final Map<String, Value> found = new LinkedHashMap<>();

  /**
   * @param pacs gives the DICOM JSON at a path
   */
  InstanceSearch(Function<String, byte[]> pacs, String study, Optional<String> series) {
    this.pacs = pacs;
    this.study = study;
    this.series = series;
  }

  /** All of them by series and instance number, unless there are more than {@code limit}. */
  List<StoredInstance> list(int limit) {
    String path = Pacs.path(study, series);
    int offset = 0;
    List<Value> page;
    do {
      page = get(path + "/instances?limit=" + PAGE + (offset == 0 ? "" : "&offset=" + offset));
      offset += page.size();
    } while (addNew(page) && found.size() <= limit);
    if (found.size() <= limit) {
      complete(path, page.isEmpty());
    }
    return found.values().stream()
        .sorted(
            Comparator.comparingDouble((Value each) -> number(each, SERIES_NUMBER))
                .thenComparing(each -> text(each, SERIES_UID))
                .thenComparingDouble(each -> number(each, INSTANCE_NUMBER)))
        .map(
            each ->
                StoredInstance.newBuilder()
                    .setStudyUid(study)
                    .setSeriesUid(series.orElse(text(each, SERIES_UID)))
                    .setSopInstanceUid(text(each, SOP_INSTANCE_UID))
                    .build())
        .toList();
  }

  /**
   * @param reachedEnd false if the PACS repeated a page, as one that ignores the offset does
   */
  private void complete(String path, boolean reachedEnd) {
    int count = statedCount();
    if (count > 0 ? found.size() >= count : reachedEnd) {
      return;
    }
    addNew(getIfOffered(path + "/metadata"));
    if (found.size() < count) {
      throw PacsRequests.fault(
          Text.format(
              "holds %d instances there, but lists only %d. Raise its limit on the results of a search",
              count, found.size()));
    }
  }

  /** Zero if the PACS does not say. */
  private int statedCount() {
    String countTag = series.isPresent() ? INSTANCES_IN_SERIES : INSTANCES_IN_STUDY;
    String uidTag = series.isPresent() ? SERIES_UID : STUDY_UID;
    String uid = series.orElse(study);
    String search =
        series.isPresent() ? Pacs.path(study, Optional.empty()) + "/series" : "/studies";
    return getIfOffered(search + "?" + uidTag + "=" + uid + "&includefield=" + countTag).stream()
        .filter(each -> text(each, uidTag).equals(uid))
        .mapToInt(each -> (int) number(each, countTag))
        .max()
        .orElse(0);
  }

  private boolean addNew(List<Value> instances) {
    int before = found.size();
    instances.forEach(each -> found.putIfAbsent(text(each, SOP_INSTANCE_UID), each));
    return found.size() > before;
  }

  private List<Value> getIfOffered(String path) {
    try {
      return get(path);
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.NOT_FOUND) {
        return List.of();
      }
      throw e;
    }
  }

  private List<Value> get(String path) {
    byte[] json = pacs.apply(path);
    ListValue.Builder list = ListValue.newBuilder();
    try {
      JsonFormat.parser().merge(json.length == 0 ? "[]" : new String(json, UTF_8), list);
    } catch (IOException e) {
      throw PacsRequests.fault("sent a list that is not DICOM JSON");
    }
    return list.getValuesList();
  }

  private static String text(Value instance, String tag) {
    return first(instance, tag).getStringValue();
  }

  /** An integer string may be written as a number or as text (PS3.18 F.2.3). */
  private static double number(Value instance, String tag) {
    String text = text(instance, tag).strip();
    return text.matches("[+-]?\\d{1,12}")
        ? Double.parseDouble(text)
        : first(instance, tag).getNumberValue();
  }

  private static Value first(Value instance, String tag) {
    Value none = Value.getDefaultInstance();
    return instance
        .getStructValue()
        .getFieldsOrDefault(tag, none)
        .getStructValue()
        .getFieldsOrDefault("Value", none)
        .getListValue()
        .getValuesList()
        .stream()
        .findFirst()
        .orElse(none);
  }
}
