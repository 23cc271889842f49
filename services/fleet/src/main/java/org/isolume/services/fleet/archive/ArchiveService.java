package org.isolume.services.fleet.archive;

import com.google.protobuf.ByteString;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import java.util.zip.Deflater;
import java.util.zip.ZipOutputStream;
import org.isolume.services.common.Calls;
import org.isolume.services.fleet.store.Database;
import org.isolume.services.fleet.store.Threads;
import org.isolume.v1.ArchiveGrpc;
import org.isolume.v1.ArchivePiece;
import org.isolume.v1.BackUpFleetRequest;
import org.isolume.v1.ExportFleetRequest;

/** The Archive gRPC service, which streams exports and backups. */
public final class ArchiveService extends ArchiveGrpc.ArchiveImplBase {
  private static final int PIECE_BYTES = 256 << 10;

  /** A caller that stops reading does not keep a snapshot open for longer than this. */
  private static final long STALL_NANOS = Duration.ofMinutes(2).toNanos();

  private final Database database;
  private final ThreadFactory threads = Threads.named("fleet-archive");
  private final Semaphore turns = new Semaphore(2);

  @FunctionalInterface
  private interface Format {
    void write(Database database, ZipOutputStream zip) throws IOException;
  }

  /**
   * An output stream that sends chunks of the reply, and blocks while the caller is not reading.
   */
  private static final class Pieces extends OutputStream {
    private final ServerCallStreamObserver<ArchivePiece> reply;
    private volatile boolean cancelled;

    Pieces(ServerCallStreamObserver<ArchivePiece> reply) {
      this.reply = reply;
    }

    @Override
    public void write(int value) {
      write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      long start = System.nanoTime();
      while (cancelled || !reply.isReady()) {
        if (cancelled || System.nanoTime() - start > STALL_NANOS) {
          throw Status.CANCELLED
              .withDescription("The caller stopped reading.")
              .asRuntimeException();
        }
        LockSupport.parkNanos(2_000_000);
      }
      reply.onNext(
          ArchivePiece.newBuilder().setContent(ByteString.copyFrom(bytes, offset, length)).build());
    }
  }

  public ArchiveService(Database database) {
    this.database = database;
  }

  @Override
  public void exportFleet(ExportFleetRequest request, StreamObserver<ArchivePiece> reply) {
    send(Export::write, (ServerCallStreamObserver<ArchivePiece>) reply);
  }

  @Override
  public void backUpFleet(BackUpFleetRequest request, StreamObserver<ArchivePiece> reply) {
    send(Backup::write, (ServerCallStreamObserver<ArchivePiece>) reply);
  }

  private void send(Format format, ServerCallStreamObserver<ArchivePiece> reply) {
    if (!turns.tryAcquire()) {
      reply.onError(
          Status.RESOURCE_EXHAUSTED
              .withDescription("Two exports or backups are being made already.")
              .asRuntimeException());
      return;
    }
    Pieces pieces = new Pieces(reply);
    reply.setOnCancelHandler(() -> pieces.cancelled = true);
    threads.newThread(() -> write(format, pieces, reply)).start();
  }

  private void write(Format format, Pieces pieces, StreamObserver<ArchivePiece> reply) {
    try {
      // Closed only on success, so that half an archive never looks like a whole one.
      ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(pieces, PIECE_BYTES));
      zip.setLevel(Deflater.BEST_SPEED);
      format.write(database, zip);
      zip.close();
      reply.onCompleted();
    } catch (IOException | RuntimeException e) {
      reply.onError(Calls.status(e));
    } finally {
      turns.release();
    }
  }
}
