package org.isolume.gateway.dicomio;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The application behind a {@link DimseServer}. Each association calls it from a thread of its own.
 */
public interface DimseServices {
  /** The AE titles and the remote address of an association. */
  record Call(String callingAeTitle, String calledAeTitle, InetAddress address) {}

  /** What an association may do, or why it is rejected. */
  enum Admission {
    EVERYTHING,
    /** C-ECHO and N-GET: the called AE title is that of a workstation. */
    DISPLAY_SYSTEM,
    UNKNOWN_CALLER,
    UNKNOWN_CALLED,
    TRY_LATER
  }

  /** The answer to an N-GET. */
  record Attributes(DimseStatus status, @Nullable DataSet dataSet) {}

  /**
   * A C-FIND or a C-MOVE.
   *
   * @param moveDestination empty for a C-FIND
   */
  record Query(Call call, DataSet identifier, Optional<String> moveDestination) {}

  /** What becomes of a query. */
  sealed interface QueryRoute {
    /** It is passed on to a peer. {@code tls} is null for plain TCP. */
    record To(String callingAeTitle, DimsePeer peer, @Nullable DimseTls tls)
        implements QueryRoute {}

    record Refusal(DimseStatus status) implements QueryRoute {}
  }

  Admission admit(Call call);

  /** Whether the query and retrieve classes are accepted. */
  boolean relaysQueries();

  QueryRoute route(Query query);

  /** Whether instances may arrive in this transfer syntax. */
  boolean accepts(String transferSyntax);

  /** Whether an instance in this transfer syntax can be converted for a PACS that refuses it. */
  boolean canConvert(String transferSyntax);

  /** Whether the Storage Commitment Push Model is accepted. */
  boolean relaysCommitment();

  /** Takes a sender's request for storage commitment. The result is reported later. */
  DimseStatus requestCommitment(Call call, DataSet request);

  /** Takes a PACS's report on a commitment. */
  DimseStatus reportCommitment(DataSet report);

  /**
   * Stores an instance. Any bytes that it leaves unread are skipped.
   *
   * @param retrieved whether the request is a sub-operation of a C-MOVE
   */
  DimseStatus store(Call call, InstanceHeader header, boolean retrieved, InputStream dataSet)
      throws IOException;

  /** The whole Display System instance that the call asks for. */
  Attributes displaySystem(Call call);
}
