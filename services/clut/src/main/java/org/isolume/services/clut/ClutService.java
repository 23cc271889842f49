package org.isolume.services.clut;

import com.google.protobuf.UnsafeByteOperations;
import io.grpc.BindableService;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.util.function.IntFunction;
import org.isolume.core.BadInputException;
import org.isolume.core.clut.CompiledTransform;
import org.isolume.core.clut.PixelLayout;
import org.isolume.core.clut.Tile;
import org.isolume.rpc.ClutMethods;
import org.isolume.services.common.Calls;
import org.isolume.v1.ApplyRequest;
import org.isolume.v1.ApplyResponse;
import org.isolume.v1.ClutGrpc;
import org.isolume.v1.RegisterTransformResponse;
import org.jspecify.annotations.Nullable;

/** The Clut gRPC service, which applies colour transforms to frames and tiles of pixels. */
public final class ClutService implements BindableService {
  private static final int MAX_FRAME_BYTES = 64 << 20;

  private final Transforms transforms;

  /** Keeps transforms in up to a quarter of the heap. */
  public ClutService() {
    this(new Transforms(Runtime.getRuntime().maxMemory() / 4));
  }

  ClutService(Transforms transforms) {
    this.transforms = transforms;
  }

  @Override
  public ServerServiceDefinition bindService() {
    return ServerServiceDefinition.builder(
            io.grpc.ServiceDescriptor.newBuilder(ClutGrpc.SERVICE_NAME)
                .setSchemaDescriptor(ClutGrpc.getServiceDescriptor().getSchemaDescriptor())
                .addMethod(ClutGrpc.getRegisterTransformMethod())
                .addMethod(ClutMethods.APPLY)
                .addMethod(ClutMethods.APPLY_UNPARSED_TILES)
                .build())
        .addMethod(
            ClutGrpc.getRegisterTransformMethod(),
            ServerCalls.asyncUnaryCall(
                (source, replies) ->
                    Calls.unary(
                        replies,
                        () ->
                            RegisterTransformResponse.newBuilder()
                                .setTransformId(transforms.register(source).id())
                                .build())))
        .addMethod(
            ClutMethods.APPLY,
            ServerCalls.asyncUnaryCall(
                (frame, replies) ->
                    Calls.unary(replies, () -> new Frames().apply(frame, byte[]::new))))
        .addMethod(
            ClutMethods.APPLY_UNPARSED_TILES,
            ServerCalls.asyncBidiStreamingCall(
                replies ->
                    new TileStream(
                        (ServerCallStreamObserver<ApplyResponse>) replies, new Frames()::apply)))
        .build();
  }

  /** The frames of one call. It holds on to its transform, which the cache may drop meanwhile. */
  private final class Frames {
    private Transforms.@Nullable Registered transform;
    private @Nullable Formats formats;
    private @Nullable CompiledTransform compiled;

    ApplyResponse apply(ApplyRequest request, IntFunction<byte[]> buffers) {
      CompiledTransform ready = prepare(request);
      PixelLayout output = ready.conversion().output();
      long area = (long) request.getWidth() * request.getHeight();
      if (area
          > MAX_FRAME_BYTES
              / Math.max(output.pixelBytes(), ready.conversion().input().pixelBytes())) {
        throw Status.RESOURCE_EXHAUSTED
            .withDescription("A frame may take 64 MiB, in or out. Send this one as tiles.")
            .asRuntimeException();
      }
      Tile tile =
          new Tile(request.getLeft(), request.getTop(), request.getWidth(), request.getHeight());
      ready.requireLength(tile, request.getPixels().size());
      int length = tile.pixels() * output.pixelBytes();
      byte[] pixels = buffers.apply(length);
      ready.apply(tile, request.getPixels().asReadOnlyByteBuffer(), pixels);
      return ApplyResponse.newBuilder()
          .setFormat(Formats.message(output))
          .setPixels(UnsafeByteOperations.unsafeWrap(pixels, 0, length))
          .build();
    }

    private CompiledTransform prepare(ApplyRequest request) {
      String id = request.getTransformId();
      if (request.hasSource() || transform == null || !transform.id().equals(id)) {
        transform =
            request.hasSource() ? transforms.register(request.getSource()) : transforms.find(id);
        compiled = null;
        if (!id.isEmpty() && !id.equals(transform.id())) {
          throw new BadInputException("The transform's id is not the hash of its source.");
        }
      }
      Formats asked = Formats.of(request);
      if (compiled == null || !asked.equals(formats)) {
        formats = asked;
        compiled = transforms.compiled(transform, asked);
      }
      return compiled;
    }
  }
}
