package org.isolume.cli.render;

import com.google.protobuf.ByteString;
import io.grpc.Channel;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Objects;
import java.util.Set;
import org.isolume.cli.common.UserFiles;
import org.isolume.core.BadInputException;
import org.isolume.core.image.ImageFile;
import org.isolume.rpc.ClutClient;
import org.isolume.rpc.TileStreams;
import org.isolume.v1.ProfilePair;
import org.isolume.v1.RegisterTransformRequest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name the transform of {@code apply}, and the one that each page then gets. */
final class TransformOptions {
  @Option(names = "--profile", paramLabel = "LINK", description = "A DeviceLink or .cube file.")
  private @Nullable Path link;

  @Option(
      names = "--from",
      paramLabel = "ICC",
      description = "The image's profile. Default: the embedded one.")
  private @Nullable Path from;

  @Option(names = "--to", paramLabel = "ICC", description = "The profile to convert to.")
  private @Nullable Path to;

  private final Set<String> notes = new LinkedHashSet<>();
  private @Nullable ByteString destination;
  private @Nullable TileStreams client;
  private ByteString clientsProfile = ByteString.EMPTY;

  void requireOneKind() {
    if ((link == null) == (to == null) || (link != null && from != null)) {
      throw new BadInputException("Give either --profile, or --to with an optional --from.");
    }
  }

  /** What the user should know of the choices made so far. */
  Set<String> notes() {
    return notes;
  }

  /**
   * A slide's smaller images often lack the profile that its first page has.
   *
   * @param name of the file, for messages
   */
  TileStreams client(Channel channel, byte[] own, byte[] firstPages, Path name) {
    boolean named = link != null || from != null;
    if (named && own.length > 0) {
      notes.add(
          (link != null ? "--profile" : "--from")
              + " takes the place of the image's embedded profile; --to alone would use it.");
    } else if (!named && own.length == 0) {
      if (firstPages.length == 0) {
        throw new BadInputException(name + " has no embedded profile. Name one with --from.");
      }
      notes.add("Pages without a profile of their own were given the first page's.");
    }
    ByteString profile =
        named ? ByteString.EMPTY : ByteString.copyFrom(own.length > 0 ? own : firstPages);
    if (client == null || !profile.equals(clientsProfile)) {
      closeStreams();
      client = new TileStreams(new ClutClient(channel, source(profile)));
      clientsProfile = profile;
    }
    return client;
  }

  void closeStreams() {
    if (client != null) {
      client.close();
    }
  }

  private RegisterTransformRequest source(ByteString embedded) {
    RegisterTransformRequest.Builder source = RegisterTransformRequest.newBuilder();
    if (link != null) {
      ByteString content = read(link);
      boolean icc = content.size() >= 40 && content.substring(36, 40).toStringUtf8().equals("acsp");
      return (icc || UserFiles.nameOf(link).matches("(?i).*\\.ic[cm]")
              ? source.setDeviceLink(content)
              : source.setCube(content))
          .build();
    }
    if (destination == null) {
      destination = read(Objects.requireNonNull(to));
    }
    return source
        .setPair(
            ProfilePair.newBuilder()
                .setSource(from == null ? embedded : read(from))
                .setDestination(destination))
        .build();
  }

  private static ByteString read(Path profile) {
    return ByteString.copyFrom(UserFiles.read(profile, ImageFile.MAX_PROFILE_BYTES));
  }
}
