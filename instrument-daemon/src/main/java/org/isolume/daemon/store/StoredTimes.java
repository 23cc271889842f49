package org.isolume.daemon.store;

import com.google.protobuf.Timestamp;
import java.time.Instant;

/** Conversions between {@code Instant} and protobuf timestamps. */
public final class StoredTimes {
  private StoredTimes() {}

  public static Timestamp toMessage(Instant time) {
    return Timestamp.newBuilder()
        .setSeconds(time.getEpochSecond())
        .setNanos(time.getNano())
        .build();
  }

  public static Instant toInstant(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
  }
}
