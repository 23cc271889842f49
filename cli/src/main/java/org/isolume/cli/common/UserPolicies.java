package org.isolume.cli.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.isolume.core.BadInputException;
import org.isolume.daemon.store.UserHome;
import org.isolume.v1.CheckRequest;
import org.isolume.v1.Policy;

/** Users' own policies: JSON files, named on the command line or kept in a folder. */
public final class UserPolicies {
  private UserPolicies() {}

  /** A request with the policy that a file's name, a user's id or a built-in id stands for. */
  public static CheckRequest.Builder choose(String name) {
    CheckRequest.Builder request = CheckRequest.newBuilder();
    if (name.endsWith(".json")) {
      return request.setPolicy(read(Path.of(name)));
    }
    List<Policy> own = all().stream().filter(policy -> policy.getId().equals(name)).toList();
    if (own.size() > 1) {
      throw new BadInputException(
          own.size()
              + " files in "
              + folder()
              + " have the id "
              + name
              + ". Name the file instead.");
    }
    return own.isEmpty() ? request.setPolicyId(name) : request.setPolicy(own.get(0));
  }

  public static List<Policy> all() {
    if (!Files.isDirectory(folder())) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder())) {
      return files
          .filter(file -> file.toString().endsWith(".json"))
          .sorted()
          .map(UserPolicies::read)
          .toList();
    } catch (IOException e) {
      throw new BadInputException("Cannot read the policy folder " + folder() + ".", e);
    }
  }

  public static Path folder() {
    String chosen = System.getenv("ISOLUME_POLICIES");
    return chosen == null ? UserHome.resolve(".isolume", "policies") : Path.of(chosen);
  }

  private static Policy read(Path file) {
    Policy.Builder policy = Policy.newBuilder();
    JsonFile.read(file, "a policy", policy);
    return policy.build();
  }
}
