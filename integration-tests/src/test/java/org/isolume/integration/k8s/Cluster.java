package org.isolume.integration.k8s;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.cli.Cli;
import org.isolume.testing.Needs;

/**
 * Stands in for Kubernetes: it fills in variables and volumes, and gives each replica a loopback
 * address that its Service's name resolves to.
 */
final class Cluster {
  private static final Pattern VARIABLE = Pattern.compile("\\$\\((\\w+)\\)");
  private static final int REPLICAS = 2;

  final List<Pod> pods = new ArrayList<>();

  private final Manifests manifests;
  private final Path folder;
  private final Map<String, String> settings;

  /**
   * @param settings what the operator would put in the ConfigMap in place of the examples
   */
  Cluster(Manifests manifests, Path folder, Map<String, String> settings) throws IOException {
    this.manifests = manifests;
    this.folder = folder;
    this.settings = settings;
    String network = "127." + (1 + ProcessHandle.current().pid() % 250) + ".0.";
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getByName(network + 1))) {
      assertThat(probe.isBound()).isTrue();
    } catch (IOException e) {
      Needs.that(false, "loopback addresses beside 127.0.0.1");
    }
    StringBuilder hosts = new StringBuilder("127.0.0.1 localhost\n");
    for (Deployment deployment : manifests.all(Deployment.class)) {
      for (int replica = 0; replica < REPLICAS; replica++) {
        Pod pod = pod(deployment, network + (pods.size() + 1));
        pods.add(pod);
        hosts.append(pod.address).append(' ').append(pod.deployment).append('\n');
      }
    }
    Files.writeString(folder.resolve("hosts"), hosts);
  }

  List<Pod> replicas(String service) {
    return pods.stream().filter(pod -> pod.deployment.equals("isolume-" + service)).toList();
  }

  private Pod pod(Deployment deployment, String address) throws IOException {
    PodSpec spec = deployment.getSpec().getTemplate().getSpec();
    Container container = spec.getContainers().get(0);
    Map<String, String> environment = new HashMap<>();
    for (EnvVar variable : container.getEnv()) {
      environment.put(variable.getName(), value(variable));
    }
    environment.values().removeIf(Objects::isNull);
    environment.replace("BIND_ADDRESS", address);
    environment.put("ISOLUME_LOG_LEVEL", "DEBUG");
    Map<String, Path> mounts = new HashMap<>();
    for (VolumeMount mount : container.getVolumeMounts()) {
      mounts.put(
          mount.getMountPath(),
          volume(
              spec.getVolumes().stream()
                  .filter(each -> each.getName().equals(mount.getName()))
                  .findFirst()
                  .orElseThrow(),
              address));
    }
    ProcessBuilder builder =
        Cli.process(
            container.getArgs().stream()
                .map(argument -> mounted(argument, mounts))
                .map(
                    argument ->
                        VARIABLE
                            .matcher(argument)
                            .replaceAll(
                                name -> Matcher.quoteReplacement(environment.get(name.group(1)))))
                .toArray());
    builder
        .command()
        .addAll(
            1,
            List.of(
                "-Djdk.net.hosts.file=" + folder.resolve("hosts"),
                "-Djava.io.tmpdir=" + mounts.get("/tmp"),
                "-Duser.home=" + mounts.get("/tmp")));
    builder.environment().clear();
    builder.environment().putAll(environment);
    return new Pod(
        deployment.getMetadata().getName(),
        address,
        container,
        builder,
        folder.resolve(address + ".log"));
  }

  private static String mounted(String argument, Map<String, Path> mounts) {
    return mounts.keySet().stream()
        .filter(path -> argument.contains("=" + path))
        .findFirst()
        .map(path -> argument.replace("=" + path, "=" + mounts.get(path)))
        .orElse(argument);
  }

  private String value(EnvVar variable) throws IOException {
    if (variable.getValueFrom() == null) {
      return variable.getValue();
    }
    if (variable.getValueFrom().getConfigMapKeyRef() != null) {
      var from = variable.getValueFrom().getConfigMapKeyRef();
      assertThat(manifests.named(ConfigMap.class, from.getName()).getData())
          .containsKey(from.getKey());
      return Objects.requireNonNull(settings.get(from.getKey()), from.getKey());
    }
    var from = variable.getValueFrom().getSecretKeyRef();
    Path file = Manifests.secrets(folder).resolve(from.getKey());
    return Boolean.TRUE.equals(from.getOptional()) && !Files.exists(file)
        ? null
        : Files.readString(file);
  }

  private Path volume(Volume volume, String address) throws IOException {
    if (volume.getPersistentVolumeClaim() != null) {
      return Files.createDirectories(
          folder.resolve(volume.getPersistentVolumeClaim().getClaimName()));
    }
    Path place = Files.createDirectories(folder.resolve(address).resolve(volume.getName()));
    if (volume.getSecret() != null) {
      String owner = volume.getSecret().getSecretName().split("-")[1];
      Map<String, String> files =
          Map.of("ca.crt", "ca.crt", "tls.crt", owner + ".crt", "tls.key", owner + ".key");
      for (String key : files.keySet()) {
        if (volume.getSecret().getItems().isEmpty()
            || volume.getSecret().getItems().stream().anyMatch(item -> item.getKey().equals(key))) {
          Files.copy(Manifests.secrets(folder).resolve(files.get(key)), place.resolve(key));
        }
      }
    }
    return place;
  }
}
