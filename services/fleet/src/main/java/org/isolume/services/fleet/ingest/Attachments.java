package org.isolume.services.fleet.ingest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.isolume.core.BadInputException;
import org.isolume.core.internal.Serials;
import org.isolume.services.fleet.chain.HistoryChain;
import org.isolume.services.fleet.chain.Occurrence;
import org.isolume.services.fleet.evidence.Facts;
import org.isolume.services.fleet.history.Runs;
import org.isolume.services.fleet.inventory.DisplayMerges;
import org.isolume.services.fleet.inventory.Displays;
import org.isolume.services.fleet.inventory.UsePolicies;
import org.isolume.services.fleet.inventory.Workstations;
import org.isolume.services.fleet.store.RequestFields;
import org.isolume.services.fleet.store.Sql;
import org.isolume.services.fleet.store.Times;
import org.isolume.v1.AttachedDisplay;
import org.isolume.v1.DisplayConnection;
import org.isolume.v1.FleetDisplay;
import org.isolume.v1.FleetWorkstation;
import org.isolume.v1.Hello;
import org.isolume.v1.HistoryRecord;

/** Matches the displays that a daemon reports to the fleet's records of them. */
final class Attachments {
  private static final int MAX_DISPLAYS = 16;

  private Attachments() {}

  /** Takes in what a daemon sees now. */
  static void attach(Sql sql, String workstationId, Hello hello) {
    boolean wasAway = !Workstations.get(sql, workstationId).getOnline();
    List<String> before =
        Displays.on(sql, workstationId).stream()
            .filter(
                display ->
                    !display.getKey().isEmpty() && Facts.now(sql, display.getId()).isConnected())
            .map(FleetDisplay::getId)
            .toList();
    place(sql, workstationId, hello, true);
    List<String> attached = seen(sql, workstationId, hello);
    recordConnections(sql, workstationId, attached);
    attached.stream()
        .filter(id -> wasAway || !before.contains(id))
        .forEach(id -> DisplayMerges.doubtTwins(sql, Displays.get(sql, id)));
  }

  /** Gives a record to each display of an earlier moment, so that its events can be placed. */
  static void replay(Sql sql, String workstationId, Hello hello) {
    place(sql, workstationId, hello, false);
  }

  /** The IDs that the displays of a hello have now, which a merge can change. */
  static List<String> seen(Sql sql, String workstationId, Hello hello) {
    return Displays.on(sql, workstationId).stream()
        .filter(
            display ->
                hello.getDisplaysList().stream()
                    .anyMatch(attached -> attached.getKey().equals(display.getKey())))
        .map(FleetDisplay::getId)
        .toList();
  }

  /**
   * For a daemon that has sent all that it knows: joins the displays that have left it to their new
   * records.
   */
  static void followDeparted(Sql sql, String workstationId, List<String> attached) {
    Displays.on(sql, workstationId).stream()
        .filter(display -> !display.getKey().isEmpty() && !attached.contains(display.getId()))
        .forEach(display -> DisplayMerges.mergeIfMoved(sql, display));
  }

  /** Only a hello of the present can take a monitor from another place, or change a resolution. */
  private static void place(Sql sql, String workstationId, Hello hello, boolean present) {
    Set<String> keys =
        hello.getDisplaysList().stream().map(AttachedDisplay::getKey).collect(Collectors.toSet());
    if (hello.getDisplaysCount() > MAX_DISPLAYS || keys.size() < hello.getDisplaysCount()) {
      throw new BadInputException(
          "A workstation reports at most " + MAX_DISPLAYS + " displays, each with its own key.");
    }
    sql.texts("select id from workstation where id = ? for update", workstationId);
    FleetWorkstation workstation = Workstations.get(sql, workstationId);
    List<FleetDisplay> unclaimed = new ArrayList<>(Displays.on(sql, workstationId));
    unclaimed.removeIf(display -> !display.getMergedInto().isEmpty());
    for (AttachedDisplay attached : hello.getDisplaysList()) {
      RequestFields.name("A display's key", attached.getKey());
      boolean emulated = attached.getEmulated() || hello.getMeter().getEmulated();
      FleetDisplay before =
          unclaimed.stream()
              .filter(known -> known.getKey().equals(attached.getKey()))
              .findFirst()
              .or(
                  () ->
                      unclaimed.stream()
                          .filter(
                              known -> !keys.contains(known.getKey()) && hasMoved(known, attached))
                          .findFirst())
              .orElse(FleetDisplay.getDefaultInstance());
      unclaimed.remove(before);
      UnaryOperator<FleetDisplay.Builder> described =
          display ->
              ConnectorNames.follow(display, workstation, attached)
                  .setKey(attached.getKey())
                  .setConnector(RequestFields.tidy(attached.getConnector()))
                  .setWidth(
                      present || display.getWidth() == 0 ? attached.getWidth() : display.getWidth())
                  .setHeight(
                      present || display.getHeight() == 0
                          ? attached.getHeight()
                          : display.getHeight())
                  // A twin that is unplugged is a twin still.
                  .setSerialAmbiguous(
                      display.getSerialAmbiguous() || attached.getSerialAmbiguous());
      FleetDisplay after =
          described
              .apply(
                  before.getId().isEmpty()
                      ? fresh(workstation, attached).setEmulated(emulated)
                      : before.toBuilder())
              .build();
      if (before.getId().isEmpty()) {
        Optional<FleetDisplay> known =
            present ? DisplayMerges.recognize(sql, after) : Optional.empty();
        known.ifPresentOrElse(
            record -> DisplayMerges.follow(sql, record, after), () -> Displays.add(sql, after));
      } else if (!after.equals(before)) {
        // A person may have moved it meanwhile.
        Displays.change(
            sql,
            before.getId(),
            display ->
                display.getWorkstationId().equals(workstationId)
                    ? described.apply(display)
                    : display);
      }
    }
  }

  /** Records which of a daemon's displays it has stopped seeing, or sees again. */
  static void recordConnections(Sql sql, String workstationId, List<String> attached) {
    List<FleetDisplay> known =
        Displays.on(sql, workstationId).stream()
            .filter(display -> !display.getKey().isEmpty())
            .toList();
    for (FleetDisplay display : known) {
      boolean connected = attached.contains(display.getId());
      DisplayConnection.Builder now = DisplayConnection.newBuilder().setConnected(connected);
      known.stream()
          .filter(
              other ->
                  !connected
                      && attached.contains(other.getId())
                      && !other.getConnector().isEmpty()
                      && other.getConnector().equals(display.getConnector()))
          .forEach(other -> now.setReplacedBy(describe(other)));
      boolean onRecord =
          HistoryChain.newest(sql, display.getId(), HistoryRecord.Kind.CONNECTION, Times.NEVER)
              .map(last -> last.getConnection().equals(now.build()))
              .orElse(connected);
      if (!onRecord) {
        HistoryChain.append(
            sql,
            ConditionRecorder.inOrder(
                    sql, display.getId(), HistoryRecord.Kind.CONNECTION, Occurrence.at(sql.now()))
                .about(display.getId(), HistoryRecord.Kind.CONNECTION)
                .setConnection(now));
      }
    }
  }

  private static String describe(FleetDisplay display) {
    String monitor = (display.getModel() + " " + display.getSerialNumber()).strip();
    return monitor.isEmpty() ? display.getName() : monitor;
  }

  /**
   * Whether it is the same monitor on another connector, or one that a person added before the
   * daemon connected.
   */
  private static boolean hasMoved(FleetDisplay known, AttachedDisplay attached) {
    return !attached.getSerialAmbiguous()
        && !known.getSerialAmbiguous()
        && Serials.isReal(known.getSerialNumber())
        && Serials.areSame(known.getSerialNumber(), attached.getSerialNumber())
        && (known.getKey().isEmpty()
            || Serials.areSameModel(known.getModel(), attached.getModel()));
  }

  private static FleetDisplay.Builder fresh(
      FleetWorkstation workstation, AttachedDisplay attached) {
    return FleetDisplay.newBuilder()
        .setId(RequestFields.newId())
        .setName(
            RequestFields.tidy(
                workstation.getName()
                    + " "
                    + (attached.getConnector().isEmpty()
                        ? attached.getKey()
                        : attached.getConnector())))
        .setWorkstationId(workstation.getId())
        .setUse(UsePolicies.DEFAULT_USE)
        .setManufacturer(RequestFields.tidy(attached.getManufacturer()))
        .setModel(RequestFields.tidy(attached.getModel()))
        .setSerialNumber(RequestFields.tidy(attached.getSerialNumber()))
        .setSource(Runs.FROM_DAEMON);
  }
}
