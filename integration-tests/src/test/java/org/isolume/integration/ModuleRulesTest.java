package org.isolume.integration;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isolume.testing.Needs;
import org.junit.jupiter.api.Test;

class ModuleRulesTest {
  private static final String DICOM_IO = "org.isolume.gateway.dicomio..";
  private static final String DICOM = "org.isolume.gateway.dicom..";
  private static final String RENDERING = "org.isolume.gateway.rendering..";
  private static final String DASHBOARD = "org.isolume.gateway.dashboard..";
  private static final String OWN_CLASSES =
      ModuleRulesTest.class.getProtectionDomain().getCodeSource().getLocation().getPath();
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .withImportOption(
              location -> !location.contains("-tests.jar") && !location.contains(OWN_CLASSES))
          .importPackages("org.isolume");

  @Test
  void modulesDependOnlyOnThoseBelowThem() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("proto")
        .definedBy("org.isolume.v1..", "org.isolume.rpc..")
        .layer("core")
        .definedBy("org.isolume.core..")
        .layer("common")
        .definedBy("org.isolume.services.common..")
        .layer("profile")
        .definedBy("org.isolume.services.profile..")
        .layer("compliance")
        .definedBy("org.isolume.services.compliance..")
        .layer("clut")
        .definedBy("org.isolume.services.clut..")
        .layer("fleet")
        .definedBy("org.isolume.services.fleet..")
        .layer("server")
        .definedBy(
            resideInAPackage("org.isolume.gateway..")
                .and(resideOutsideOfPackages(DICOM_IO, DICOM, RENDERING, DASHBOARD)))
        .layer("dicom-io")
        .definedBy(DICOM_IO)
        .layer("dicom")
        .definedBy(DICOM)
        .layer("rendering")
        .definedBy(RENDERING)
        .layer("dashboard")
        .definedBy(DASHBOARD)
        .layer("daemon")
        .definedBy("org.isolume.daemon..")
        .layer("cli")
        .definedBy("org.isolume.cli..")
        .whereLayer("proto")
        .mayNotAccessAnyLayer()
        .whereLayer("core")
        .mayNotAccessAnyLayer()
        .whereLayer("common")
        .mayOnlyAccessLayers("proto", "core")
        .whereLayer("daemon")
        .mayOnlyAccessLayers("proto", "core")
        .whereLayer("server")
        .mayOnlyAccessLayers("proto", "core")
        .whereLayer("dicom-io")
        .mayOnlyAccessLayers("core")
        .whereLayer("dicom")
        .mayOnlyAccessLayers("proto", "core", "server", "dicom-io")
        .whereLayer("rendering")
        .mayOnlyAccessLayers("proto", "core", "server", "dicom-io", "dicom")
        .whereLayer("dashboard")
        .mayOnlyAccessLayers("proto", "core", "server")
        .whereLayer("fleet")
        .mayOnlyAccessLayers("proto", "core", "common")
        .whereLayer("profile")
        .mayOnlyAccessLayers("proto", "core", "common")
        .whereLayer("compliance")
        .mayOnlyAccessLayers("proto", "core", "common")
        .whereLayer("clut")
        .mayOnlyAccessLayers("proto", "core", "common")
        .check(CLASSES);
  }

  @Test
  void noPackageIsPartOfACircle() {
    slices().matching("org.isolume.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theDicomToolkitStaysInOnePackage() {
    noClasses()
        .that()
        .resideOutsideOfPackage("org.isolume.gateway.dicomio")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.aoju..")
        .check(CLASSES);
  }

  @Test
  void theImageCodecsStayInDicomIo() {
    noClasses()
        .that()
        .resideOutsideOfPackage(DICOM_IO)
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("com.github.jaiimageio..", "jj2000..")
        .check(CLASSES);
  }

  @Test
  void theCommandLineUsesTheFleetsStoreOnlyForItsSettings() {
    noClasses()
        .that()
        .resideInAPackage("org.isolume.cli..")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage("..fleet.store..", "..fleet.archive..", "..fleet.chain..")
                .and(not(simpleName("DatabaseSettings"))))
        .check(CLASSES);
  }

  @Test
  void dicomIoKnowsNothingOfGrpc() {
    noClasses()
        .that()
        .resideInAPackage(DICOM_IO)
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.grpc..")
        .check(CLASSES);
  }

  /** Public classes of core and proto may share a name, since they cannot be renamed. */
  @Test
  void aSimpleClassNameOccursOnce() throws IOException {
    Map<String, List<Path>> byName =
        sources().stream().collect(Collectors.groupingBy(file -> file.getFileName().toString()));
    assertThat(byName).containsKeys("Gsdf.java", "ModuleRulesTest.java");
    byName.keySet().removeAll(List.of("Main.java", "package-info.java"));
    assertThat(
            byName.values().stream()
                .filter(files -> files.size() > 1)
                .filter(files -> !files.stream().allMatch(ModuleRulesTest::isPublicApi)))
        .isEmpty();
  }

  @Test
  void theCoreKnowsNothingOfGrpc() {
    noClasses()
        .that()
        .resideInAPackage("org.isolume.core..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.grpc..", "com.google.protobuf..")
        .check(CLASSES);
  }

  @Test
  void onlyTheServersTouchMicronaut() {
    noClasses()
        .that()
        .haveNameNotMatching(".*\\.common\\.\\$?(ServiceHost|ServiceBeans|TransportSettings).*")
        .and()
        .resideOutsideOfPackage("org.isolume.gateway..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.micronaut..")
        .check(CLASSES);
  }

  /** Of every module that the root POM names, tests included. */
  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    Matcher modules =
        Pattern.compile("<module>(.*?)</module>")
            .matcher(Files.readString(Needs.checkout().resolve("pom.xml")));
    while (modules.find()) {
      try (Stream<Path> files =
          Files.walk(Needs.checkout().resolve(modules.group(1)).resolve("src"))) {
        files.filter(file -> file.toString().endsWith(".java")).forEach(sources::add);
      }
    }
    return sources;
  }

  private static boolean isPublicApi(Path source) {
    Path path = Needs.checkout().relativize(source);
    try {
      return (path.startsWith("core/src/main") || path.startsWith("proto/src/main"))
          && Files.readString(source).contains("\npublic ");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
