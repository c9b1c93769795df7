package org.swarmloc.cli;

import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The shape of the product. It lives here because this module sees all the others. */
class ArchitectureTest {
  /** What each module may use directly, and so whatever those may use. */
  private static final Map<String, List<String>> ARROWS =
      Map.of(
          "cli",
          List.of("chaos-tests"),
          "chaos-tests",
          List.of("gateway"),
          "gateway",
          List.of("node-runtime", "device-adapters", "analysis"),
          "analysis",
          List.of("estimators"),
          "node-runtime",
          List.of("estimators"),
          "device-adapters",
          List.of("protocol"),
          "estimators",
          List.of("protocol"),
          "protocol",
          List.of());

  private static final String ACTORS = "org\\.apache\\.pekko\\..*";
  private static final String ALGEBRA = "org\\.ejml\\..*|org\\.hipparchus\\..*";
  private static final String GEOMETRY = "org\\.locationtech\\.jts\\..*";
  private static final String FILTERS = "org\\.swarmloc\\.estimators\\.Filter(\\$.*)?";
  private static final String HTTP =
      "org\\.apache\\.pekko\\.http\\..*|java\\.net\\.http\\..*|com\\.sun\\.net\\.httpserver\\..*";
  private static final String DEVICES =
      "com\\.fazecast\\..*|com\\.hivemq\\..*|io\\.netty\\.handler\\.codec\\.mqtt\\..*|net\\.sf\\.marineapi\\..*";
  private static final String THREADS =
      "java\\.lang\\.Thread|java\\.util\\.Timer.*"
          + "|java\\.util\\.concurrent\\.\\w*(Executor|Future|ForkJoin|Thread).*";

  /** The classes, by name, that each module keeps out. */
  private static final Map<String, Pattern> KEEPS_OUT =
      Map.of(
          "cli",
          anyOf(ALGEBRA, GEOMETRY, FILTERS),
          "gateway",
          anyOf(ALGEBRA, FILTERS),
          "analysis",
          anyOf(ACTORS, ALGEBRA, FILTERS),
          "device-adapters",
          anyOf(ALGEBRA, FILTERS),
          "node-runtime",
          anyOf(HTTP, DEVICES, ALGEBRA),
          "estimators",
          anyOf(ACTORS, THREADS, "java\\.time\\.Clock"),
          "protocol",
          anyOf(ACTORS, ALGEBRA, GEOMETRY));

  /** Calls whose results differ from run to run. */
  private static final Pattern UNREPEATABLE =
      anyOf(
          "java\\.lang\\.System\\.(currentTimeMillis|nanoTime)\\(\\)",
          "java\\.time\\.\\w+\\.now\\(.*",
          "java\\.lang\\.(Strict)?Math\\.random\\(\\)",
          "java\\.util\\.(Random|SplittableRandom|Date)\\.<init>\\(\\)",
          "java\\.util\\.Collections\\.shuffle\\(java\\.util\\.List\\)",
          "java\\.util\\.random\\.RandomGenerator\\.(of|getDefault)\\(.*",
          ".*\\.(ThreadLocalRandom|SecureRandom)\\..*",
          ".*\\.(randomUUID|parallel|parallelStream)\\(\\)");

  /** Classes come from a module's target folder, whether loose or in its jar. */
  private static final Pattern MODULE = Pattern.compile(".*/([^/]+)/target/.*");

  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(location -> !location.contains("/test-classes/"))
          .withImportOption(location -> !location.contains("-tests.jar!/org/swarmloc/protocol/"))
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_PACKAGE_INFOS)
          .importPackages("org.swarmloc");

  @Test
  void seesEveryModuleThatShipsAndNoOther() throws IOException {
    try (Stream<Path> folders = Files.list(Path.of(".."))) {
      Set<String> shipped =
          folders
              .filter(folder -> Files.isDirectory(folder.resolve("src/main/java")))
              .map(folder -> folder.getFileName().toString())
              .filter(name -> !Set.of("benchmarks", "examples").contains(name))
              .collect(toSet());
      assertThat(PRODUCT.stream().map(ArchitectureTest::moduleOf).collect(toSet()))
          .isEqualTo(shipped)
          .isSubsetOf(ARROWS.keySet());
    }
  }

  @Test
  void modulesDependOnlyAlongTheArrows() {
    assertThat(dependencies((from, to) -> isOurs(to) && !reaches(moduleOf(from), moduleOf(to))))
        .isEmpty();
  }

  @Test
  void eachModuleKeepsOutWhatIsNotItsJob() {
    assertThat(
            dependencies(
                (from, to) ->
                    KEEPS_OUT.containsKey(moduleOf(from))
                        && KEEPS_OUT.get(moduleOf(from)).matcher(to.getName()).matches()))
        .isEmpty();
  }

  /** The supported entry classes name every filter, and every filter implements one of them. */
  @Test
  void noPackageOfTheMathematicsDependsOnItselfThroughAnother() {
    slices().matching("org.swarmloc.estimators.(**)").should().beFreeOfCycles().check(PRODUCT);
  }

  @Test
  void estimatorsAndTheSimulatorReadNoClockAndSeedTheirRandomness() {
    assertThat(
            PRODUCT.stream()
                .filter(
                    type ->
                        moduleOf(type).equals("estimators")
                            || type.getPackageName().startsWith("org.swarmloc.chaos.simulation"))
                .flatMap(type -> type.getAccessesFromSelf().stream())
                .filter(access -> UNREPEATABLE.matcher(access.getTarget().getFullName()).matches())
                .map(JavaAccess::getDescription))
        .isEmpty();
  }

  @Test
  void everyPackageIsNullMarkedAndSaysWhetherItIsSupported() {
    // A package that holds only generated code has no folder among the sources.
    var folders = PRODUCT.stream().map(ArchitectureTest::folderOf).distinct();
    for (Path folder : folders.filter(Files::isDirectory).toList()) {
      assertThat(folder.resolve("package-info.java"))
          .content()
          .containsPattern("\\A/\\*\\*[\\s*]+(Supported API|Internal):")
          .containsPattern("(?m)^@NullMarked$");
    }
  }

  @Test
  void noInternalSourceFileSharesItsNameWithAnother() {
    Map<String, List<JavaClass>> byName =
        PRODUCT.stream()
            .filter(JavaClass::isTopLevelClass)
            .filter(type -> Files.exists(folderOf(type).resolve(type.getSimpleName() + ".java")))
            .collect(groupingBy(JavaClass::getSimpleName));
    assertThat(byName.values())
        .filteredOn(types -> types.size() > 1)
        .allMatch(types -> types.stream().allMatch(ArchitectureTest::isSupported));
  }

  @Test
  void supportedPackagesExposeNoInternalTypes() {
    List<String> leaks = new ArrayList<>();
    for (JavaClass type : PRODUCT) {
      if (isSupported(type)) {
        exposedBy(type)
            .map(JavaClass::getBaseComponentType)
            .filter(exposed -> isOurs(exposed) && !isSupported(exposed))
            .forEach(exposed -> leaks.add(type.getName() + " exposes " + exposed.getName()));
      }
    }
    assertThat(leaks).isEmpty();
  }

  private static Stream<JavaClass> exposedBy(JavaClass type) {
    Stream<JavaClass> parents =
        Stream.concat(type.getSuperclass().stream(), type.getInterfaces().stream())
            .flatMap(parent -> parent.getAllInvolvedRawTypes().stream());
    Stream<JavaClass> signatures =
        type.getMembers().stream()
            .filter(member -> isVisible(member.getModifiers()))
            .flatMap(ArchitectureTest::signatureOf);
    return Stream.concat(parents, signatures);
  }

  private static Stream<JavaClass> signatureOf(JavaMember member) {
    return Stream.concat(
        member.getAllInvolvedRawTypes().stream(),
        member instanceof JavaCodeUnit code ? code.getExceptionTypes().stream() : Stream.empty());
  }

  private static List<String> dependencies(BiPredicate<JavaClass, JavaClass> forbidden) {
    return PRODUCT.stream()
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .filter(
            use ->
                forbidden.test(use.getOriginClass(), use.getTargetClass().getBaseComponentType()))
        .map(use -> use.getDescription())
        .toList();
  }

  private static boolean reaches(String from, String to) {
    return from.equals(to) || ARROWS.get(from).stream().anyMatch(next -> reaches(next, to));
  }

  private static boolean isOurs(JavaClass type) {
    return PRODUCT.contain(type.getName());
  }

  private static boolean isVisible(Set<JavaModifier> modifiers) {
    return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
  }

  private static boolean isSupported(JavaClass type) {
    if (!isVisible(type.getModifiers())) {
      return false;
    }
    if (type.getEnclosingClass().isPresent()) {
      return isSupported(type.getEnclosingClass().get());
    }
    Path info = folderOf(type).resolve("package-info.java");
    try {
      return Files.exists(info) && Files.readString(info).matches("(?s)[/*\\s]+Supported API:.*");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Path folderOf(JavaClass type) {
    return Path.of("..", moduleOf(type), "src/main/java", type.getPackageName().replace('.', '/'));
  }

  private static String moduleOf(JavaClass type) {
    String source = type.getSource().orElseThrow().getUri().toString();
    Matcher module = MODULE.matcher(source);
    assertThat(module.matches()).as("%s was built in this checkout", source).isTrue();
    return module.group(1);
  }

  private static Pattern anyOf(String... patterns) {
    return Pattern.compile(String.join("|", patterns));
  }
}
