package org.isolume.integration.k8s;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.LabelSelector;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.autoscaling.v2.HorizontalPodAutoscaler;
import io.fabric8.kubernetes.api.model.batch.v1.CronJob;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.io.IOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isolume.cli.Isolume;
import org.isolume.cli.serve.ServeCommand;
import org.isolume.core.internal.TlsIdentity;
import org.isolume.testing.Needs;
import org.isolume.testing.Programs;
import org.isolume.testing.Released;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ManifestsTest {
  private static final Pattern PEER = Pattern.compile("--\\w+-server=(.*):(\\d+)");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"trial", "production", "hospital"})
  void everyDeploymentIsLockedDownProbedAndReachable(String overlay) throws IOException {
    Manifests manifests = Manifests.of(overlay, folder);
    assertThat(manifests.all(Deployment.class))
        .hasSize(5)
        .allSatisfy(
            deployment -> {
              String name = deployment.getMetadata().getName();
              PodSpec pod = deployment.getSpec().getTemplate().getSpec();
              Container container = pod.getContainers().get(0);
              assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
              assertThat(container.getSecurityContext().getReadOnlyRootFilesystem()).isTrue();
              assertThat(container.getResources().getLimits()).containsKey("memory");
              assertThat(container.getImage()).endsWith("isolume:" + Released.version());
              assertThat(labels(deployment))
                  .containsAllEntriesOf(
                      manifests.named(Service.class, name).getSpec().getSelector());
              assertThat(
                      selects(
                          manifests.named(PodDisruptionBudget.class, name).getSpec().getSelector(),
                          deployment))
                  .isTrue();
              if (deployment.getSpec().getReplicas() == null) {
                assertThat(
                        manifests
                            .named(HorizontalPodAutoscaler.class, name)
                            .getSpec()
                            .getScaleTargetRef()
                            .getName())
                    .isEqualTo(name);
              }
            });
  }

  @Test
  void theNetworkPoliciesAllowTheCallsThatTheArgumentsNameAndNoOthersToTheFleet()
      throws IOException {
    Manifests manifests = Manifests.of("production", folder);
    int calls = 0;
    for (Deployment caller : manifests.all(Deployment.class)) {
      for (String argument :
          caller.getSpec().getTemplate().getSpec().getContainers().get(0).getArgs()) {
        Matcher peer = PEER.matcher(argument);
        if (peer.matches()) {
          calls++;
          assertThat(allows(manifests, caller, peer.group(1), Integer.parseInt(peer.group(2))))
              .as(argument)
              .isTrue();
          assertThat(manifests.named(Service.class, peer.group(1)).getSpec().getClusterIP())
              .isEqualTo("None");
        }
      }
      assertThat(allows(manifests, caller, "isolume-fleet", 50051))
          .isEqualTo(caller.getMetadata().getName().equals("isolume-gateway"));
    }
    assertThat(calls).isEqualTo(6);
  }

  @Test
  void theTrialHoldsEverythingThatItsPodsName() throws IOException {
    Manifests manifests = Manifests.of("trial", folder);
    for (Deployment deployment : manifests.all(Deployment.class)) {
      PodSpec pod = deployment.getSpec().getTemplate().getSpec();
      pod.getContainers().get(0).getEnv().stream()
          .map(variable -> variable.getValueFrom())
          .filter(Objects::nonNull)
          .forEach(
              from -> {
                if (from.getSecretKeyRef() != null) {
                  assertThat(
                          manifests.named(Secret.class, from.getSecretKeyRef().getName()).getData())
                      .containsKey(from.getSecretKeyRef().getKey());
                } else {
                  assertThat(
                          manifests
                              .named(ConfigMap.class, from.getConfigMapKeyRef().getName())
                              .getData())
                      .containsKey(from.getConfigMapKeyRef().getKey());
                }
              });
      pod.getVolumes()
          .forEach(
              volume -> {
                if (volume.getSecret() != null) {
                  assertThat(
                          manifests
                              .named(Secret.class, volume.getSecret().getSecretName())
                              .getData())
                      .containsKeys("tls.crt", "tls.key");
                } else if (volume.getPersistentVolumeClaim() != null) {
                  assertThat(
                          manifests
                              .named(
                                  PersistentVolumeClaim.class,
                                  volume.getPersistentVolumeClaim().getClaimName())
                              .getSpec()
                              .getAccessModes())
                      .containsExactly("ReadWriteOnce");
                }
              });
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"production", "hospital"})
  void noLoadBalancerOffersDicomToEveryone(String overlay) throws IOException {
    assertThat(Manifests.of(overlay, folder).all(Service.class))
        .filteredOn(service -> "LoadBalancer".equals(service.getSpec().getType()))
        .filteredOn(
            service ->
                service.getSpec().getPorts().stream().anyMatch(port -> port.getPort() == 11112))
        .singleElement()
        .satisfies(
            service ->
                assertThat(service.getSpec().getLoadBalancerSourceRanges())
                    .containsExactly("10.0.0.0/8"));
  }

  @Test
  void theComponentsGiveOnlyFlagsThatExistAndSettingsThatAreThere() throws IOException {
    Manifests manifests = Manifests.of("hospital", folder);
    assertThat(manifests.objects())
        .extracting(HasMetadata::getKind)
        .contains("Ingress", "ServiceMonitor", "CronJob");
    Container backup =
        manifests
            .named(CronJob.class, "isolume-backup")
            .getSpec()
            .getJobTemplate()
            .getSpec()
            .getTemplate()
            .getSpec()
            .getContainers()
            .get(0);
    assertThat(backup.getImage()).isEqualTo("registry.example.org/isolume:" + Released.version());
    assertThat(flags(manifests, backup, "backup.zip")).containsExactly("--server", "--ca");
    assertThat(flags(manifests, container(manifests, "isolume-gateway")))
        .contains(
            "--public-url", "--public-grpc", "--trusted-proxy", "--oidc-issuer", "--trust-ca");
    assertThat(flags(manifests, container(manifests, "isolume-fleet")))
        .contains("--public-url", "--smtp", "--trust-ca");
  }

  @Test
  void theAuthorityOutlivesItsCertificatesAndRenewsThem() throws Exception {
    Needs.program("openssl");
    Path script = Needs.checkout().resolve("k8s/make-secrets");
    Path secrets = folder.resolve("secrets");
    assertThat(Programs.run(script, secrets, "qa.example.org").status()).isZero();
    X509Certificate authority = certificate(secrets.resolve("ca.crt"));
    X509Certificate first = certificate(secrets.resolve("gateway.crt"));
    assertThat(authority.getNotAfter().toInstant())
        .isAfter(Instant.now().plus(Duration.ofDays(9 * 365)));

    assertThat(Programs.run(script, "--renew", secrets).status()).isZero();
    X509Certificate renewed = certificate(secrets.resolve("gateway.crt"));
    renewed.verify(authority.getPublicKey());
    assertThat(renewed).isNotEqualTo(first);
    assertThat(renewed.getSubjectAlternativeNames())
        .containsExactlyElementsOf(first.getSubjectAlternativeNames());
  }

  @Test
  void composeGivesTheDatabaseItsOwnSecretAlone() throws IOException {
    JsonNode database =
        new YAMLMapper()
            .readTree(Needs.checkout().resolve("compose.yaml").toFile())
            .at("/services/postgres");
    assertThat(database.has("env_file")).isFalse();
    assertThat(database.get("secrets"))
        .extracting(JsonNode::asText)
        .containsExactly("database-password");
  }

  @Test
  void aMisspeltFieldWouldBeCaught() {
    assertThatThrownBy(
            () ->
                Manifests.parse(
                    "{apiVersion: apps/v1, kind: Deployment, spec: {template: {spec: {containers: [{imagePolicy: Never}]}}}}"))
        .hasMessageContaining("imagePolicy");
  }

  @Test
  void composeGivesServeOnlyFlagsThatItHas() throws IOException {
    JsonNode service =
        new YAMLMapper()
            .readTree(Needs.checkout().resolve("compose.yaml").toFile())
            .at("/services/isolume");
    List<String> words = new ArrayList<>();
    service.get("command").forEach(word -> words.add(word.asText()));
    assertThat(words.remove(0)).isEqualTo("serve");
    assertThat(
            new CommandLine(new ServeCommand())
                .parseArgs(words.toArray(String[]::new))
                .matchedOptions())
        .hasSameSizeAs(words);
    assertThat(service.get("image").asText()).isEqualTo("isolume:" + Released.version());
  }

  private static X509Certificate certificate(Path file) {
    return (X509Certificate) TlsIdentity.certificates(file).get(0);
  }

  private static Container container(Manifests manifests, String deployment) {
    return manifests
        .named(Deployment.class, deployment)
        .getSpec()
        .getTemplate()
        .getSpec()
        .getContainers()
        .get(0);
  }

  /** Parses a container's arguments, with the ConfigMap's values in them, and names the flags. */
  private static List<String> flags(Manifests manifests, Container container, String... more) {
    List<String> words = new ArrayList<>(container.getArgs());
    for (EnvVar variable : container.getEnv()) {
      var from =
          variable.getValueFrom() == null ? null : variable.getValueFrom().getConfigMapKeyRef();
      if (from != null) {
        String value =
            manifests.named(ConfigMap.class, from.getName()).getData().get(from.getKey());
        assertThat(value).as(from.getKey()).isNotNull();
        words.replaceAll(word -> word.replace("$(" + variable.getName() + ")", value));
      }
    }
    words.addAll(List.of(more));
    String[] line = words.toArray(String[]::new);
    CommandLine.ParseResult parsed =
        Isolume.commandLine(line).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(line);
    while (parsed.hasSubcommand()) {
      parsed = parsed.subcommand();
    }
    return parsed.matchedOptions().stream().map(option -> option.longestName()).toList();
  }

  private static boolean allows(Manifests manifests, Deployment caller, String callee, int port) {
    return manifests.all(NetworkPolicy.class).stream()
        .map(NetworkPolicy::getSpec)
        .filter(
            policy -> selects(policy.getPodSelector(), manifests.named(Deployment.class, callee)))
        .flatMap(policy -> policy.getIngress().stream())
        .filter(
            rule -> rule.getPorts().stream().anyMatch(each -> each.getPort().getIntVal() == port))
        .anyMatch(
            rule ->
                rule.getFrom().isEmpty()
                    || rule.getFrom().stream()
                        .anyMatch(
                            from ->
                                from.getPodSelector() != null
                                    && selects(from.getPodSelector(), caller)));
  }

  private static boolean selects(LabelSelector selector, Deployment deployment) {
    Map<String, String> labels = labels(deployment);
    return labels.entrySet().containsAll(selector.getMatchLabels().entrySet())
        && selector.getMatchExpressions().stream()
            .allMatch(
                rule ->
                    rule.getOperator().equals("In")
                        && rule.getValues().contains(labels.get(rule.getKey())));
  }

  private static Map<String, String> labels(Deployment deployment) {
    return deployment.getSpec().getTemplate().getMetadata().getLabels();
  }
}
