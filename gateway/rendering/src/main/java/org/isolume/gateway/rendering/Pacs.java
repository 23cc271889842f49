package org.isolume.gateway.rendering;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.io.ByteStreams;
import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.gateway.access.AccessControl;
import org.isolume.gateway.dicom.relay.DicomWeb;
import org.isolume.gateway.dicomio.DicomFile;
import org.isolume.gateway.dicomio.InstanceHeader;
import org.isolume.gateway.dicomio.Multipart;
import org.isolume.gateway.dicomio.ReadLimits;
import org.isolume.gateway.dicomio.SingleFrame;
import org.isolume.gateway.dicomio.pixels.PixelData;
import org.isolume.rpc.Callers;
import org.isolume.v1.StoredInstance;

/**
 * Fetches instances and frames from the PACS by WADO-RS, and lists them by QIDO-RS. Thread-safe.
 *
 * <p>A large image of several frames is never fetched whole. Its retrieval is broken off where the
 * pixel data begins, and each frame is asked for by itself. The attributes are cached for a minute,
 * as a viewer goes on to the next frame.
 */
final class Pacs {
  private static final long LARGE_BYTES = 8 << 20;
  private static final int CACHED_HEADER_BYTES = 4 << 20;
  private static final String AS_STORED = "*";

  /**
   * A PACS that has not begun to answer in this time is probably reading a large file, and will
   * take as long again for the frame. The frame is then asked for meanwhile.
   */
  private static final long SLOW_MILLIS = 150;

  private final Cache<StoredInstance, ByteString> largeImages =
      CacheBuilder.newBuilder()
          .concurrencyLevel(1)
          .maximumWeight(CACHED_HEADER_BYTES)
          .weigher((StoredInstance key, ByteString header) -> header.size())
          .expireAfterWrite(Duration.ofMinutes(1))
          .build();
  private final Optional<PacsRequests> requests;

  Pacs(Optional<DicomWeb> web) {
    requests = web.map(PacsRequests::new);
  }

  boolean isConfigured() {
    return requests.isPresent();
  }

  /**
   * An instance as it is stored, or uncompressed if that cannot be decoded here.
   *
   * @param likelyFrame the frame that will be asked for, from 1; 0 if that is not known
   */
  SourceImage open(StoredInstance instance, int likelyFrame) {
    if (Callers.current().getSiteIdsCount() > 0) {
      // Nothing ties an instance in the PACS to a site.
      throw AccessControl.needsWholeFleet(Callers.current(), "").asRuntimeException();
    }
    ByteString cached = largeImages.getIfPresent(instance);
    if (cached != null) {
      return byFrames(instance, InstanceReader.read(cached, ReadLimits.HEADER), Map.of());
    }
    CompletableFuture<HttpResponse<InputStream>> request = startInstance(instance, AS_STORED);
    Optional<CompletableFuture<HttpResponse<InputStream>>> early =
        likelyFrame > 0 && isSlow(request)
            ? Optional.of(startFrame(instance, likelyFrame))
            : Optional.empty();
    try {
      Retrieved retrieved = PacsRequests.read(request, (type, body) -> retrieve(instance, body));
      DicomFile header = retrieved.header();
      if (retrieved.content().isEmpty()) {
        largeImages.put(instance, ByteString.copyFrom(header.toBytes()));
        return byFrames(
            instance,
            header,
            early
                .filter(
                    frame ->
                        hasUsableFrames(header)
                            && likelyFrame <= PixelData.frames(header.dataSet()))
                .flatMap(frame -> readFrame(frame, header, likelyFrame))
                .map(frame -> Map.of(likelyFrame, frame))
                .orElse(Map.of()));
      }
      if (PixelData.canDecode(header)) {
        return SourceImage.inMemory(header, retrieved.content().get());
      }
      byte[] plain =
          PacsRequests.read(
              startInstance(instance, DicomFile.EXPLICIT_LITTLE_ENDIAN),
              (type, body) -> PacsRequests.bounded(body));
      return SourceImage.inMemory(DicomFile.read(plain, ReadLimits.HEADER), plain);
    } finally {
      early.ifPresent(PacsRequests::abandon);
    }
  }

  /** An instance's attributes and, unless it is large, all of it. */
  private record Retrieved(DicomFile header, Optional<byte[]> content) {}

  private static Retrieved retrieve(StoredInstance instance, InputStream body) throws IOException {
    InputStream in = new BufferedInputStream(body);
    in.mark(RenderLimits.INSTANCE_BYTES);
    DicomFile header =
        DicomFile.read(ByteStreams.limit(in, RenderLimits.INSTANCE_BYTES), ReadLimits.HEADER);
    requireAskedFor(instance, header);
    int frames = PixelData.frames(header.dataSet());
    if (frames > 1
        && SingleFrame.nativeBytes(header.dataSet()) > LARGE_BYTES / frames
        && header.dataSet().has("BitsStored")
        && !header.transferSyntax().equals(DicomFile.EXPLICIT_BIG_ENDIAN)) {
      return new Retrieved(header, Optional.empty());
    }
    in.reset();
    in.mark(0);
    return new Retrieved(header, Optional.of(PacsRequests.bounded(in)));
  }

  private SourceImage byFrames(
      StoredInstance instance, DicomFile header, Map<Integer, SingleFrame> fetched) {
    String syntax = PixelData.canDecode(header) ? AS_STORED : DicomFile.EXPLICIT_LITTLE_ENDIAN;
    return SourceImage.byFrames(
        header,
        number ->
            Optional.ofNullable(fetched.get(number))
                .or(
                    () ->
                        hasUsableFrames(header)
                            ? readFrame(startFrame(instance, number), header, number)
                            : Optional.empty())
                .orElseGet(() -> fromInstance(instance, number, syntax)));
  }

  /**
   * Not so for uncompressed colour, whose planar configuration a PACS may change without saying.
   */
  private static boolean hasUsableFrames(DicomFile header) {
    return PixelData.canDecode(header)
        && (!PixelData.isNative(header.transferSyntax())
            || header.dataSet().integer("SamplesPerPixel", 1) == 1);
  }

  /** Empty if the PACS does not hand over frames, or not in the form that the header describes. */
  private static Optional<SingleFrame> readFrame(
      CompletableFuture<HttpResponse<InputStream>> request, DicomFile header, int number) {
    boolean compressed = !PixelData.isNative(header.transferSyntax());
    try {
      return PacsRequests.read(
          request,
          (type, body) -> {
            String syntax =
                Multipart.parameter(type, "transfer-syntax")
                    .orElse(DicomFile.EXPLICIT_LITTLE_ENDIAN);
            byte[] frame = PacsRequests.bounded(body);
            boolean asDescribed =
                compressed
                    ? syntax.equals(header.transferSyntax())
                    : PixelData.isNative(syntax)
                        && !syntax.equals(DicomFile.EXPLICIT_BIG_ENDIAN)
                        && (frame.length + 1) / 2
                            == (SingleFrame.nativeBytes(header.dataSet()) + 1) / 2;
            return asDescribed
                ? Optional.of(SingleFrame.of(header, number, frame, compressed))
                : Optional.empty();
          });
    } catch (StatusRuntimeException e) {
      if (e.getStatus().getCode() == Status.Code.CANCELLED) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Streams the instance and keeps the frame. */
  private SingleFrame fromInstance(StoredInstance instance, int number, String syntax) {
    SingleFrame frame =
        PacsRequests.read(
            startInstance(instance, syntax),
            (type, body) -> SingleFrame.read(body, InstanceReader.WHOLE, image -> number));
    requireAskedFor(instance, frame.file());
    return frame;
  }

  private static void requireAskedFor(StoredInstance instance, DicomFile file) {
    if (!file.dataSet().text("SOPInstanceUID").equals(instance.getSopInstanceUid())) {
      throw PacsRequests.fault("sent another instance than the one that was asked for");
    }
  }

  private static boolean isSlow(CompletableFuture<HttpResponse<InputStream>> request) {
    return request
        .handle((response, failure) -> false)
        .completeOnTimeout(true, SLOW_MILLIS, TimeUnit.MILLISECONDS)
        .join();
  }

  /** The instances of a study or series in their order, or more than {@code limit} of them. */
  List<StoredInstance> list(String study, Optional<String> series, int limit) {
    return new InstanceSearch(
            path ->
                PacsRequests.read(
                    start(path, "application/dicom+json"),
                    (type, body) -> PacsRequests.bounded(body)),
            study,
            series)
        .list(limit);
  }

  private CompletableFuture<HttpResponse<InputStream>> startInstance(
      StoredInstance instance, String syntax) {
    return start(
        path(instance), "multipart/related; type=\"application/dicom\"; transfer-syntax=" + syntax);
  }

  private CompletableFuture<HttpResponse<InputStream>> startFrame(
      StoredInstance instance, int number) {
    return start(
        path(instance) + "/frames/" + number,
        "multipart/related; type=\"application/octet-stream\"; transfer-syntax=" + AS_STORED);
  }

  private CompletableFuture<HttpResponse<InputStream>> start(String path, String accept) {
    return requests
        .orElseThrow(
            () ->
                Status.FAILED_PRECONDITION
                    .withDescription(
                        "There is no PACS to fetch from. Start the gateway with --pacs-web URL.")
                    .asRuntimeException())
        .start(path, accept);
  }

  /** Below the base of a DICOMweb service. */
  static String path(StoredInstance instance) {
    return path(instance.getStudyUid(), Optional.of(instance.getSeriesUid()))
        + "/instances/"
        + uid(instance.getSopInstanceUid());
  }

  static String path(String study, Optional<String> series) {
    return "/studies/" + uid(study) + series.map(given -> "/series/" + uid(given)).orElse("");
  }

  /** Rejects a value that is not a UID, and so could change the path. */
  static String uid(String text) {
    if (!InstanceHeader.isUid(text) || text.startsWith(".")) {
      throw new BadInputException(Text.quote(text) + " is not a UID.");
    }
    return text;
  }
}
