package tandem.generator.guest.runtime;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import tandem.generator.guest.engine.Hart;
import tandem.generator.guest.engine.Step;
import tandem.generator.guest.runtime.Locks.Claim;
import tandem.pipe.Errand;
import tandem.pipe.Segment;

/**
 * What the functions mean that compilers call for OpenMP: gcc's, which begin with {@code GOMP_},
 * and clang's, which begin with {@code __kmpc_}. LLVM's library has both.
 */
final class OpenMp {
  /** Each runs the body in its first argument on a new team. */
  private static final List<String> GOMP_FORKS =
      gomp(
          "parallel",
          "parallel_reductions",
          "parallel_sections",
          "parallel_loop_static",
          "parallel_loop_dynamic",
          "parallel_loop_guided",
          "parallel_loop_runtime",
          "parallel_loop_nonmonotonic_dynamic",
          "parallel_loop_nonmonotonic_guided",
          "parallel_loop_nonmonotonic_runtime",
          "parallel_loop_maybe_nonmonotonic_runtime");

  /** Those of compilers before gcc 4.9, which leave it to the caller to run its share. */
  private static final List<String> GOMP_STARTS =
      gomp(
          "parallel_start",
          "parallel_sections_start",
          "parallel_loop_static_start",
          "parallel_loop_dynamic_start",
          "parallel_loop_guided_start",
          "parallel_loop_runtime_start");

  /** After these a thread may skip barriers, meet another team at them, or have hidden tasks. */
  private static final List<String> UNPREDICTABLE =
      List.of(
          "GOMP_cancel",
          "GOMP_target",
          "GOMP_target_ext",
          "GOMP_target_update_ext",
          "GOMP_target_enter_exit_data",
          "__kmpc_cancel",
          "__kmpc_serialized_parallel");

  /** Meetings that carry data, and so need the library's code. */
  private static final List<String> EXCHANGES =
      List.of(
          "GOMP_single_copy_start",
          "GOMP_single_copy_end",
          "GOMP_workshare_task_reduction_unregister",
          "GOMP_parallel_end",
          "__kmpc_reduce",
          "__kmpc_reduce_nowait",
          "__kmpc_end_reduce");

  private static final List<String> TASK_WAITS =
      List.of(
          "GOMP_taskwait",
          "GOMP_taskwait_depend",
          "GOMP_taskgroup_end",
          "__kmpc_omp_taskwait",
          "__kmpc_omp_taskwait_deps_51",
          "__kmpc_omp_wait_deps",
          "__kmpc_end_taskgroup");

  /** Locks that belong to a task or an iteration, which only the library can tell. */
  private static final List<String> TURNS =
      List.of("omp_set_nest_lock", "omp_set_nest_lock_", "GOMP_ordered_start", "__kmpc_ordered");

  private static final List<String> OTHER_LOCKING =
      List.of(
          "omp_unset_nest_lock",
          "omp_unset_nest_lock_",
          "GOMP_doacross_wait",
          "GOMP_doacross_ull_wait",
          "__kmpc_doacross_wait");

  private final Teams teams;
  private final Errands errands;
  private final Locks locks;
  private final Set<Long> named = new HashSet<>();

  OpenMp(Teams teams, Errands errands, Locks locks) {
    this.teams = teams;
    this.errands = errands;
    this.locks = locks;
  }

  static boolean isIn(Functions library) {
    return Stream.of("GOMP_parallel", "GOMP_barrier", "__kmpc_fork_call")
        .anyMatch(function -> library.address(function) != null);
  }

  void install(Functions library) {
    installTeams(library);
    installBarriers(library);
    installTasks(library);
    installLocks(library);
  }

  private void installTeams(Functions library) {
    Long size = library.address("omp_get_num_threads");
    if (size != null) {
      library.hook(GOMP_FORKS, hart -> teams.fork(hart, hart.argument(0), size));
      library.hook("__kmpc_fork_call", hart -> teams.fork(hart, hart.argument(2), size));
    }
    library.hook(GOMP_STARTS, hart -> forkUnknown(hart, hart.argument(0)));
    library.hook("GOMP_teams_reg", hart -> forkUnknown(hart, hart.argument(0)));
    library.hook("__kmpc_fork_teams", hart -> forkUnknown(hart, hart.argument(2)));
    library.hook(
        UNPREDICTABLE,
        hart -> {
          if (!errands.isOn(hart)) {
            teams.breakAllRounds(hart);
          }
        });
  }

  private void installBarriers(Functions library) {
    library.hook(
        List.of("GOMP_barrier", "GOMP_barrier_cancel", "__kmpc_barrier", "__kmpc_cancel_barrier"),
        hart -> teams.barrier(hart, Locks.SUCCEED));
    for (String end : gomp("loop_end", "sections_end")) {
      Long alone = library.address(end + "_nowait");
      Step opened = alone == null ? Errands.GO_ON : hart -> hart.jump(alone);
      library.hook(end, hart -> teams.barrier(hart, opened));
      library.hook(end + "_cancel", hart -> teams.barrier(hart, Errands.GO_ON));
    }
    library.hook(EXCHANGES, errands.hook(Errand.BARRIER, 0));
    library.hook("__kmpc_copyprivate", errands.hook(Errand.BARRIER, Errand.COUNTED));
  }

  private void installTasks(Functions library) {
    library.hook(gomp("task", "taskloop", "taskloop_ull"), hart -> task(hart, hart.argument(0)));
    library.hook(
        List.of("__kmpc_omp_task_alloc", "__kmpc_omp_target_task_alloc"),
        hart -> task(hart, hart.argument(5)));
    library.hook(TASK_WAITS, errands.hook(Errand.TASK_WAIT, Errand.COUNTED));
  }

  private void installLocks(Functions library) {
    installSection(library, "critical");
    installSection(library, "atomic");
    library.hookReversibly(
        List.of("GOMP_critical_name_start", "omp_set_lock", "omp_set_lock_"), lock(0));
    library.hookReversibly(
        List.of("GOMP_critical_name_end", "omp_unset_lock", "omp_unset_lock_"), unlock(0));
    library.hookReversibly(List.of("__kmpc_critical", "__kmpc_critical_with_hint"), lock(2));
    library.hookReversibly("__kmpc_end_critical", unlock(2));
    library.hook(
        List.of("omp_test_lock", "omp_test_lock_"),
        hart ->
            locks.attempt(
                hart, hart.argument(0), Claim.EXCLUSIVE, h -> h.leave(1), h -> h.leave(0)));
    library.hook(
        List.of("omp_init_lock", "omp_init_lock_", "omp_init_lock_with_hint"),
        hart -> locks.reset(hart, hart.argument(0), Errands.GO_ON));
    library.hook(TURNS, errands.hook(Errand.LOCK, Errand.COUNTED));
    library.hook(OTHER_LOCKING, errands.hook(Errand.LOCK, 0));
  }

  /** One of gcc's sections that has a single lock for the whole program. */
  private void installSection(Functions library, String section) {
    Long start = library.address("GOMP_" + section + "_start");
    if (start == null) {
      return;
    }
    long lock = Locks.of(start);
    library.hookReversibly(
        "GOMP_" + section + "_start",
        hart -> {
          if (named.add(lock)) {
            hart.speculation.onUndo(() -> named.remove(lock));
            hart.out.name(lock, Long.BYTES, Segment.SHARED, "omp " + section);
          }
          hart.then(h -> locks.acquireEagerly(h, lock, Locks.SUCCEED));
        });
    library.hookReversibly(
        "GOMP_" + section + "_end", hart -> locks.reset(hart, lock, Locks.SUCCEED));
  }

  private Step lock(int argument) {
    return hart -> locks.acquireEagerly(hart, hart.argument(argument), Locks.SUCCEED);
  }

  private Step unlock(int argument) {
    return hart -> locks.reset(hart, hart.argument(argument), Locks.SUCCEED);
  }

  private void forkUnknown(Hart hart, long body) {
    teams.watch(body);
    teams.breakAllRounds(hart);
  }

  private void task(Hart hart, long body) {
    teams.watch(body);
    teams.breakRound(hart);
  }

  private static List<String> gomp(String... names) {
    return Stream.of(names).map(name -> "GOMP_" + name).toList();
  }
}
