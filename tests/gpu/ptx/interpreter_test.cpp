// The interpreter itself: what it computes, what it counts, and the faults that it has to find.
#include "kernels/cuda/buffer.hpp"
#include "tests/gpu/ptx/driver.hpp"
#include "tests/gpu/ptx/grid.hpp"
#include "tests/gpu/ptx/operations.hpp"
#include "tests/gpu/ptx/planted_faults.hpp"
#include "tests/gpu/rig.hpp"
#include "tests/support/fixtures.hpp"

namespace trimpack::test {
namespace {

using gpu::Planted;

struct PlantedRun {
  std::vector<int> values;
  std::string fault;
};

PlantedRun run_planted(Planted planted) {
  fresh_rig(32);
  PlantedRun run;
  ptx::report_faults_to([&](const std::string& fault) { run.fault = fault; });
  gpu::Buffer<int> values;
  values.resize(gpu::planted_blocks * gpu::planted_threads);
  gpu::check(gpu::launch_planted(planted, values.on_device()), "launching");
  const std::span<const int> fetched = values.fetch();
  gpu::finish();
  ptx::report_faults_to(nullptr);
  run.values.assign(fetched.begin(), fetched.end());
  return run;
}

TEST_CASE("A sound kernel computes its values, with no fault", "[ptx][threads]") {
  const PlantedRun run = run_planted(Planted::nothing);
  CHECK(run.fault.empty());
  CHECK(stand_in::violations().empty());
  for (int n = 0; n < std::ssize(run.values); ++n) CHECK(run.values[n] == 3 * n + 32);
}

TEST_CASE("Each planted fault is found, with its kernel and its line", "[ptx][threads]") {
  const auto [planted, words] = GENERATE(table<Planted, std::string>({
      {Planted::index_past_the_end, "lane 31 is out of bounds"},
      {Planted::shared_index_past_the_end, "lane 30 is out of bounds"},
      {Planted::misaligned_store, "misaligned"},
      {Planted::branch_on_unwritten, "the condition depends on memory that was never written"},
      {Planted::sum_of_unwritten, "the value depends on memory that was never written"},
      {Planted::missing_warp_barrier, "a race: lane 1 of warp 0 of block 1 has written"},
      {Planted::missing_block_barrier, "a race: "},
      {Planted::overwrite_before_read, "a race: "},
      {Planted::race_between_blocks, "a race: lane 0 of warp 0 of block 1 has written"},
      {Planted::mask_too_small, "the mask is 7fffffff, but the lanes that take part are ffffffff"},
      {Planted::mask_too_large, "the mask is ffffffff, but the lanes that take part are 55555555"},
      {Planted::barrier_for_some, "only some lanes"},
  }));
  CHECK_THAT(run_planted(planted).fault,
             mentions(words) && mentions("PlantedFault") && mentions("of the PTX"));
}

std::string module_with(const std::string& body) {
  return ".extern .shared .align 16 .b8 memory[];\n.visible .entry k(\n.param .align 8 .b8 p[8]\n)\n{\n"
         ".reg .pred %p<2>;\n.reg .b32 %r<4>;\n.reg .b64 %rd<4>;\n" +
         body + "\nret;\n}\n";
}

TEST_CASE("What the interpreter does not know is an error", "[ptx]") {
  const auto parsing = [](const std::string& line) { ptx::parse_kernel(module_with(line), "k"); };
  CHECK_THROWS_WITH(parsing("tanh.approx.f32 %r1, %r2;"),
                    mentions("line 9") && mentions("tanh") && mentions("unknown"));
  CHECK_THROWS_WITH(parsing("add.sat.s32 %r1, %r2, 1;"), mentions("unknown"));
  CHECK_THROWS_WITH(parsing("add.s32 %r1, %r2;"), mentions("operands"));
  CHECK_THROWS_WITH(parsing("mov.u32 %r1, %clock;"), mentions("%clock is unknown"));
  CHECK_THROWS_WITH(parsing(".shared .b8 fixed[4];"), mentions("directive"));
}

TEST_CASE("It counts instructions, lanes and memory transactions", "[ptx]") {
  const ptx::Kernel kernel = ptx::parse_kernel(module_with(R"(
    ld.param.u64 %rd1, [p];
    mov.u32 %r1, %tid.x;
    mul.wide.u32 %rd2, %r1, 8;
    add.s64 %rd3, %rd1, %rd2;
    st.global.u32 [%rd3], %r1;
    st.shared.u32 [%rd2], %r1;
    setp.ne.s32 %p1, %r1, 0;
    @%p1 bra others;
    add.f32 %r2, %r1, 0f3F800000;
  others:
    bar.warp.sync -1;)"),
                                               "k");
  fresh_rig(32);
  gpu::DeviceMemory<int> memory;
  const auto arguments = std::bit_cast<std::array<std::byte, 8>>(memory.reserve(64));
  ptx::Counts counts;
  ptx::run_grid(kernel, {1, 32, 256}, {arguments.begin(), arguments.end()}, counts);
  CHECK(counts.instructions() == 11);
  CHECK(counts.by_kind[static_cast<int>(ptx::Kind::integer)] == 3);
  CHECK(counts.by_kind[static_cast<int>(ptx::Kind::fp32)] == 1);
  CHECK(counts.lanes == 10 * 32 + 1);
  CHECK(counts.alone == 1);
  CHECK(counts.repeated == 1);
  CHECK(counts.sectors == 8);
  CHECK(counts.shared_passes == 2);
}

TEST_CASE("Arithmetic at its edges is a GPU's", "[ptx]") {
  const auto result = [](const std::string& opcode, ptx::Word a, ptx::Word b = 0) {
    ptx::Word value = 0;
    ptx::definition_of(opcode).operation({&a, &b}, &value, 1);
    return static_cast<std::uint32_t>(value);
  };
  const auto bits = [](float value) { return std::bit_cast<std::uint32_t>(value); };
  CHECK(result("cvt.rzi.s32.f32", bits(1e20F)) == INT32_MAX);
  CHECK(result("cvt.rzi.s32.f32", bits(NAN)) == 0);
  CHECK(result("min.f32", bits(2), bits(NAN)) == bits(2));
  CHECK(result("max.f32", bits(0.0F), bits(-0.0F)) == bits(0.0F));
  CHECK(result("setp.ne.f32", bits(1), bits(NAN)) == 0);
  CHECK(result("setp.ltu.f32", bits(1), bits(NAN)) == 1);
  CHECK(result("shl.b32", 1, 32) == 0);
  CHECK(result("shr.s32", 0x80000000, 40) == UINT32_MAX);
  CHECK(result("div.s32", 0x80000000, UINT32_MAX) == 0x80000000);
  CHECK(result("mul.hi.s32", UINT32_MAX, 2) == UINT32_MAX);
  CHECK(result("brev.b32", 6) == 0x60000000);
}

}  // namespace
}  // namespace trimpack::test
