package org.isolume.core.image;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Supplier;

/**
 * Moves a page's pieces to a sink. Workers decode and encode them, and the calling thread writes
 * them in order. Only a few are under way at once, so memory does not grow with the page, and the
 * first fault in the page's order ends the work.
 */
public final class PagePump {
  private static final long BYTES_UNDER_WAY = 24 << 20;

  private PagePump() {}

  public static void run(ImagePage page, PageSink sink, int threads)
      throws IOException, InterruptedException {
    PieceLayout layout = page.layout();
    long pieceBytes = (long) layout.rowBytes() * layout.pieceHeight();
    long limit = Math.max(2, Math.min(2L * threads, BYTES_UNDER_WAY / pieceBytes));
    ExecutorService workers = Executors.newFixedThreadPool(threads);
    try {
      Deque<Future<PageSink.Encoded>> underWay = new ArrayDeque<>();
      for (int i = 0; i < layout.pieces(); i++) {
        int index = i;
        Supplier<byte[]> piece = page.piece(index);
        underWay.add(workers.submit(() -> sink.encode(index, piece.get())));
        if (underWay.size() >= limit) {
          underWay.remove().get().write();
        }
      }
      for (Future<PageSink.Encoded> piece : underWay) {
        piece.get().write();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException fault) {
        throw fault;
      }
      if (e.getCause() instanceof Error fault) {
        throw fault;
      }
      throw e.getCause() instanceof IOException fault ? fault : new IOException(e);
    } finally {
      workers.shutdownNow();
    }
  }
}
