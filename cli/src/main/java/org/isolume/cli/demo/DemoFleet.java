package org.isolume.cli.demo;

import com.google.common.util.concurrent.Futures;
import com.google.common.util.concurrent.UncheckedExecutionException;
import io.grpc.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** An emulated fleet with a past, made through the real services, whose workstations take tasks. */
public final class DemoFleet implements AutoCloseable {
  private static final int HEARTBEAT_SECONDS = 30;
  private static final int THREADS = 4;

  private final Channel channel;
  private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
  private final ExecutorService workers = Executors.newFixedThreadPool(THREADS);
  private final List<EmulatedWorkstation> workstations;

  public DemoFleet(Channel channel) {
    this.channel = channel;
    workstations =
        DemoPlan.WORKSTATIONS.stream()
            .map(planned -> new EmulatedWorkstation(channel, planned, workers))
            .toList();
  }

  /** Makes the fleet, unless it is there, and returns a line for the user. */
  public List<String> start() {
    DemoInventory inventory = new DemoInventory(channel);
    boolean made = inventory.isComplete();
    if (!made) {
      inventory.requireNoRealDisplays();
      inventory.makePlaces();
    }
    List<Future<?>> starts = new ArrayList<>();
    for (EmulatedWorkstation workstation : workstations) {
      starts.add(
          workers.submit(
              () -> {
                workstation.greet();
                if (!made) {
                  inventory.makePast(workstation);
                }
                return workstation;
              }));
    }
    try {
      starts.forEach(Futures::getUnchecked);
    } catch (UncheckedExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
    if (!made) {
      inventory.makeSchedule();
    }
    Future<?> unused =
        clock.scheduleWithFixedDelay(
            () -> workstations.forEach(EmulatedWorkstation::beat),
            0,
            HEARTBEAT_SECONDS,
            TimeUnit.SECONDS);
    return List.of(
        "Demo: "
            + DemoPlan.WORKSTATIONS.stream().mapToInt(planned -> planned.displays().size()).sum()
            + " emulated displays. None of their readings comes from light.");
  }

  @Override
  public void close() {
    clock.shutdownNow();
    workers.shutdownNow();
    workstations.forEach(EmulatedWorkstation::hangUp);
  }
}
