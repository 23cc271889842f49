package org.isolume.services.clut;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.core.Text;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.clut.CubeReader;
import org.isolume.core.icc.IccProfile;
import org.isolume.core.pipeline.Pipeline;
import org.isolume.core.pipeline.Stage;
import org.isolume.v1.RegisterTransformRequest;
import org.jspecify.annotations.Nullable;

/**
 * An LRU cache of transforms and their compiled forms, bounded in bytes.
 *
 * <p>A transform's ID is the hash of its source, so every replica gives it the same ID.
 * Thread-safe. Eviction does not affect a call that already holds the transform.
 */
final class Transforms {
  private static final int ENTRY_BYTES = 1024;

  private record Key(String id, @Nullable Formats formats) {}

  private record Entry(Object value, long bytes) {}

  private final Map<Key, Entry> entries = new LinkedHashMap<>(16, 0.75f, true);
  private final long maxBytes;
  private long bytes;

  Transforms(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /**
   * A transform, which stays usable for as long as a call holds it.
   *
   * @param eightBit the form for RGB of 8 bits in and out, which differs for some pairs
   */
  record Registered(String id, Pipeline pipeline, Pipeline eightBit) {
    Registered(String id, Pipeline pipeline) {
      this(id, pipeline, pipeline);
    }

    long bytes() {
      return Stream.of(pipeline, eightBit)
          .distinct()
          .flatMap(form -> form.stages().stream())
          .mapToLong(Stage::bytes)
          .sum();
    }
  }

  Registered register(RegisterTransformRequest source) {
    String id = hash(source);
    if (get(new Key(id, null)) instanceof Registered known) {
      return known;
    }
    Registered made = read(id, source);
    put(new Key(id, null), made, made.bytes());
    return made;
  }

  Registered find(String id) {
    if (get(new Key(id, null)) instanceof Registered known) {
      return known;
    }
    throw Status.NOT_FOUND
        .withDescription(
            "This replica lacks the transform "
                + Text.quote(id)
                + ". Send the request again with its source.")
        .asRuntimeException();
  }

  CompiledTransform compiled(Registered transform, Formats formats) {
    Key key = new Key(transform.id(), formats);
    if (get(key) instanceof CompiledTransform known) {
      return known;
    }
    Pipeline pipeline = formats.eightBitRgb() ? transform.eightBit() : transform.pipeline();
    CompiledTransform made = new CompiledTransform(pipeline, formats.conversion(pipeline));
    put(key, made, made.bytes());
    return made;
  }

  synchronized long bytes() {
    return bytes;
  }

  private synchronized @Nullable Object get(Key key) {
    Entry entry = entries.get(key);
    return entry == null ? null : entry.value();
  }

  private synchronized void put(Key key, Object value, long size) {
    if (size + ENTRY_BYTES <= maxBytes
        && entries.putIfAbsent(key, new Entry(value, size + ENTRY_BYTES)) == null) {
      bytes += size + ENTRY_BYTES;
      for (Iterator<Entry> oldest = entries.values().iterator();
          bytes > maxBytes;
          oldest.remove()) {
        bytes -= oldest.next().bytes();
      }
    }
  }

  private static Registered read(String id, RegisterTransformRequest source) {
    return switch (source.getSourceCase()) {
      case DEVICE_LINK -> new Registered(id, profile(source.getDeviceLink(), "The profile").link());
      case PAIR -> {
        IccProfile from = profile(source.getPair().getSource(), "The source profile");
        IccProfile to = profile(source.getPair().getDestination(), "The destination profile");
        yield new Registered(id, from.connect(to), from.connectInSixteenBits(to));
      }
      case CUBE ->
          new Registered(id, CubeReader.read(source.getCube().toByteArray(), "The table file"));
      case SOURCE_NOT_SET ->
          throw new BadInputException("Give a DeviceLink, a pair of profiles or a .cube file.");
    };
  }

  private static IccProfile profile(ByteString content, String name) {
    return IccProfile.read(content.toByteArray(), name);
  }

  private static String hash(RegisterTransformRequest source) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance("SHA-256").digest(source.toByteArray()));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
