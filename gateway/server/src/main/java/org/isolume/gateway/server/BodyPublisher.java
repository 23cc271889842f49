package org.isolume.gateway.server;

import io.grpc.Context;
import io.micronaut.core.io.buffer.ReadBuffer;
import io.micronaut.core.io.buffer.ReadBufferFactory;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscriber;
import org.reactivestreams.Subscription;

/** Hands what a worker writes to the server, and blocks the worker while the client lags. */
final class BodyPublisher extends OutputStream implements Publisher<ReadBuffer>, Subscription {
  private final ReadBufferFactory buffers;
  private final Context.CancellableContext request;
  private @Nullable Subscriber<? super ReadBuffer> subscriber;
  private long demand;

  BodyPublisher(ReadBufferFactory buffers, Context.CancellableContext request) {
    this.buffers = buffers;
    this.request = request;
    request.addListener(ended -> wake(), Runnable::run);
  }

  @Override
  public void subscribe(Subscriber<? super ReadBuffer> reader) {
    reader.onSubscribe(this);
    synchronized (this) {
      subscriber = reader;
      notifyAll();
    }
  }

  @Override
  public synchronized void request(long more) {
    demand = demand + more < 0 ? Long.MAX_VALUE : demand + more;
    notifyAll();
  }

  @Override
  public void cancel() {
    request.cancel(null);
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (length > 0) {
      awaitRoom().onNext(buffers.adapt(Arrays.copyOfRange(bytes, offset, offset + length)));
    }
  }

  /** Tells the client that the body is whole. */
  void complete() throws IOException {
    awaitRoom().onComplete();
  }

  private synchronized Subscriber<? super ReadBuffer> awaitRoom() throws IOException {
    while (!request.isCancelled()) {
      if (subscriber != null && demand > 0) {
        demand--;
        return subscriber;
      }
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new InterruptedIOException();
      }
    }
    throw new IOException("The client has gone.");
  }

  private synchronized void wake() {
    notifyAll();
  }
}
