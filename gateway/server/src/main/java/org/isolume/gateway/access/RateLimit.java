package org.isolume.gateway.access;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.function.LongSupplier;

/** A token bucket for each of many keys. */
public final class RateLimit {
  private static final int MAX_KEYS = 200_000;

  private final double perSecond;
  private final double burst;
  private final LongSupplier nanos;
  private final LoadingCache<String, Bucket> buckets;

  public RateLimit(double perSecond, double burst) {
    this(perSecond, burst, System::nanoTime);
  }

  RateLimit(double perSecond, double burst, LongSupplier nanos) {
    this.perSecond = perSecond;
    this.burst = burst;
    this.nanos = nanos;
    buckets =
        CacheBuilder.newBuilder().maximumSize(MAX_KEYS).build(CacheLoader.from(() -> new Bucket()));
  }

  /** False if the key has used up its share for now. */
  public boolean take(String key) {
    return buckets.getUnchecked(key).take();
  }

  /** Undoes a {@link #take}, where only failures are to count. */
  public void giveBack(String key) {
    buckets.getUnchecked(key).giveBack();
  }

  private final class Bucket {
    private double left = burst;
    private long filledAt = nanos.getAsLong();

    synchronized boolean take() {
      long now = nanos.getAsLong();
      left = Math.min(burst, left + (now - filledAt) * 1e-9 * perSecond);
      filledAt = now;
      if (left < 1) {
        return false;
      }
      left--;
      return true;
    }

    synchronized void giveBack() {
      left = Math.min(burst, left + 1);
    }
  }
}
