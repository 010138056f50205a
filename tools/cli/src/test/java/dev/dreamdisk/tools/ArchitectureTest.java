package dev.dreamdisk.tools;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ArchitectureTest {
    private static final String HFSL = "dev.dreamdisk.hfsl.";

    /** From the top down, as docs/development/architecture.md draws them. */
    private static final List<String> LAYERS = List.of(
            "api.Drive",
            "drive",
            "fault migrate",
            "write inspect",
            "gc",
            "read",
            "stage",
            "tier map",
            "space",
            "persist",
            "schedule",
            "policy stats",
            "compress layout",
            "settings",
            "api");

    /** What any tool may use, beside {@code hfsl.api} and the status records in {@code hfsl.stats}. */
    private static final List<String> DESCRIBE_A_DRIVE = types(
            "hfsl.settings Settings Setting Profile Compression Sizes Durations Toml",
            "hfsl.drive SettingWarnings",
            "hfsl.fault WriteSurvival",
            "hfsl.layout LayoutReader DiskBytes DiskLayout Structure",
            "model.wear WearModel Chip PapersChip Physics CellType RecoveryModel Limit",
            "model.device Geometry",
            "model.chips ChipFiles");

    /** For the estimator, which needs a drive's whole status. */
    private static final List<String> FORECAST_A_DRIVE = types("hfsl.drive TracedDrive SteadyTable Hfsl");

    private static final List<String> WATCH_A_DRIVE = types("hfsl.drive Inspector RequestsInFlight PageSizer");

    private static final List<String> SERVE_AN_IMAGE = types(
            "hfsl.drive Images RunOptions Hfsl WritePreparer ReadFinisher StartedSync Checker FaultInjector",
            "model.image ImageFile WatchedFile FileCopy PrivateFile ImageException");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/harness/"))
            .importPackages("dev.dreamdisk");

    @Test
    void importsPointOneWay() {
        layeredArchitecture()
                .consideringOnlyDependenciesInLayers()
                .layer("dream")
                .definedBy("dev.dreamdisk.dream..")
                .layer("model")
                .definedBy("dev.dreamdisk.model..")
                .layer("hfsl")
                .definedBy("dev.dreamdisk.hfsl..")
                .layer("nbd")
                .definedBy("dev.dreamdisk.nbd..")
                .layer("tools")
                .definedBy("dev.dreamdisk.tools..")
                .whereLayer("dream")
                .mayNotAccessAnyLayer()
                .whereLayer("nbd")
                .mayNotAccessAnyLayer()
                .whereLayer("model")
                .mayOnlyAccessLayers("dream")
                .whereLayer("hfsl")
                .mayOnlyAccessLayers("model", "dream")
                .check(CLASSES);
    }

    @Test
    void aClassNameMeansOneThing() {
        assertThat(CLASSES.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
                .filteredOn(name -> !name.equals("package-info"))
                .isNotEmpty()
                .doesNotHaveDuplicates();
    }

    @Test
    void noPackageIsInACycle() {
        SliceAssignment packages = new SliceAssignment() {
            @Override
            public SliceIdentifier getIdentifierOf(JavaClass type) {
                return type.getPackageName().startsWith("dev.dreamdisk")
                        ? SliceIdentifier.of(packageOf(type))
                        : SliceIdentifier.ignore();
            }

            @Override
            public String getDescription() {
                return "packages, with api.Drive on its own";
            }
        };
        slices().assignedFrom(packages).should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void eachPackageOfTheHfslUsesOnlyThoseBelowIt() {
        List<JavaClass> types =
                CLASSES.stream().filter(ArchitectureTest::isInHfsl).toList();
        assertThat(types)
                .isNotEmpty()
                .allSatisfy(type -> assertThat(type.getDirectDependenciesFromSelf())
                        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                        .filteredOn(used -> isInHfsl(used) && !packageOf(used).equals(packageOf(type)))
                        .allMatch(used -> layerOf(used) > layerOf(type), "below " + type.getName()));
    }

    /** Other classes are public only so that {@code DriveBuilder} can build them. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "fault",
                "write",
                "inspect",
                "gc",
                "read",
                "stage",
                "tier",
                "map",
                "space",
                "persist",
                "schedule",
                "policy",
                "layout",
                "migrate"
            })
    void otherPackagesUseOnlyTheTypesThatThePackageInfoLists(String packageName) throws IOException {
        String info = Files.readString(
                Path.of("../../hfsl/src/main/java", (HFSL + packageName).replace('.', '/'), "package-info.java"));
        assertThat(CLASSES.stream()
                        .filter(user -> !packageOf(user).equals(HFSL + packageName)
                                && !user.getName().equals(HFSL + "drive.DriveBuilder"))
                        .flatMap(user -> user.getDirectDependenciesFromSelf().stream())
                        .map(dependency -> dependency.getTargetClass().getBaseComponentType())
                        .filter(used -> packageOf(used).equals(HFSL + packageName) && used.isTopLevelClass())
                        .map(JavaClass::getSimpleName)
                        .distinct())
                .isNotEmpty()
                .allSatisfy(name -> assertThat(info).contains("{@code " + name + "}"));
    }

    @Test
    void noPackageReachesAnotherThroughAField() {
        fields().that()
                .areDeclaredInClassesThat()
                .resideInAPackage(HFSL + ".")
                .and()
                .arePublic()
                .should()
                .beStatic()
                .andShould()
                .beFinal()
                .check(CLASSES);
    }

    @Test
    void toolsUseOnlyTheTypesOfTheEngineThatAreMeantForThem() {
        List<JavaClass> tools = CLASSES.stream()
                .filter(user -> user.getPackageName().startsWith("dev.dreamdisk.tools."))
                .toList();
        assertThat(tools)
                .isNotEmpty()
                .allSatisfy(user -> assertThat(typesUsedBy(user)
                                .map(used -> used.getName().replaceAll("^dev\\.dreamdisk\\.|\\$.*", ""))
                                .filter(name -> name.matches("model\\..*|hfsl\\.(?!api|stats).*")))
                        .as(user.getName())
                        .isSubsetOf(allowedIn(user.getPackageName().split("\\.")[3])));
    }

    @Test
    void codingKnowsNothingOfFilesTimeOrThreads() {
        noClasses()
                .that()
                .resideInAPackage("dev.dreamdisk.dream..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.time..", "java.util.concurrent..")
                .check(CLASSES);
    }

    private static List<String> allowedIn(String toolsPackage) {
        Stream<List<String>> groups = switch (toolsPackage) {
            case "serve", "control", "copy", "record", "cli", "dist" ->
                Stream.of(DESCRIBE_A_DRIVE, WATCH_A_DRIVE, SERVE_AN_IMAGE);
            case "replay", "measure" -> Stream.of(DESCRIBE_A_DRIVE, FORECAST_A_DRIVE, WATCH_A_DRIVE);
            case "reproduce", "bench" -> Stream.of(DESCRIBE_A_DRIVE, FORECAST_A_DRIVE);
            default -> Stream.of(DESCRIBE_A_DRIVE);
        };
        return groups.flatMap(List::stream).toList();
    }

    /** Each line is a package, and then types in it. */
    private static List<String> types(String... lines) {
        return Stream.of(lines)
                .map(line -> line.split(" "))
                .flatMap(words -> Stream.of(words).skip(1).map(type -> words[0] + "." + type))
                .toList();
    }

    private static Stream<JavaClass> typesUsedBy(JavaClass user) {
        return user.getDirectDependenciesFromSelf().stream()
                .map(dependency -> dependency.getTargetClass().getBaseComponentType());
    }

    private static boolean isInHfsl(JavaClass type) {
        return type.getName().startsWith(HFSL);
    }

    private static String packageOf(JavaClass type) {
        return type.getName().matches(HFSL + "api.Drive(\\$.*)?") ? HFSL + "api.Drive" : type.getPackageName();
    }

    private static int layerOf(JavaClass type) {
        String packageName = packageOf(type).substring(HFSL.length());
        return IntStream.range(0, LAYERS.size())
                .filter(layer -> List.of(LAYERS.get(layer).split(" ")).contains(packageName))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the package " + packageName + " has no layer"));
    }
}
