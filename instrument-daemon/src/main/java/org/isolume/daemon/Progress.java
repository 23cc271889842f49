package org.isolume.daemon;

/** Told how a run is getting on. */
@FunctionalInterface
public interface Progress {
  Progress NONE = (stage, done, total) -> {};

  void update(String stage, int done, int total);
}
