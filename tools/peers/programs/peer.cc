// Times std::lower_bound, std::set_intersection and std::set_union. peer.go describes what goes in and out.
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

using Clock = std::chrono::steady_clock;

template <typename Key>
bool receive(std::vector<Key>& keys) {
  uint64_t count;
  if (std::fread(&count, sizeof count, 1, stdin) != 1) return false;
  keys.resize(count);
  return std::fread(keys.data(), sizeof(Key), count, stdin) == count;
}

void reply(Clock::duration took, const std::vector<uint64_t>& answers) {
  const uint64_t header[] = {uint64_t(std::chrono::nanoseconds(took).count()), answers.size()};
  std::fwrite(header, sizeof header, 1, stdout);
  std::fwrite(answers.data(), sizeof(uint64_t), answers.size(), stdout);
  std::fflush(stdout);
}

template <typename Key>
void search() {
  std::vector<Key> sorted, keys;
  receive(sorted);
  while (receive(keys)) {
    std::vector<uint64_t> answers(keys.size());
    const auto start = Clock::now();
    for (size_t j = 0; j < keys.size(); j++) {
      answers[j] = std::lower_bound(sorted.begin(), sorted.end(), keys[j]) - sorted.begin();
    }
    reply(Clock::now() - start, answers);
  }
}

template <bool unite>
void join() {
  std::vector<uint32_t> all, ends;
  receive(all);
  std::vector<uint32_t> results(2 * all.size());
  while (receive(ends)) {
    auto out = results.begin();
    const auto start = Clock::now();
    for (size_t i = 0; i + 2 < ends.size(); i++) {
      const auto a = all.begin() + ends[i], b = all.begin() + ends[i + 1];
      const auto end = all.begin() + ends[i + 2];
      out = unite ? std::set_union(a, b, b, end, out) : std::set_intersection(a, b, b, end, out);
    }
    const auto took = Clock::now() - start;
    reply(took, {results.begin(), out});
  }
}

int main(int argc, char** argv) {
  const std::string work = argc > 1 ? argv[1] : "";
  if (work == "uint32") search<uint32_t>();
  else if (work == "uint64") search<uint64_t>();
  else if (work == "int64") search<int64_t>();
  else if (work == "float64") search<double>();
  else if (work == "intersect") join<false>();
  else if (work == "unite") join<true>();
  else return std::fprintf(stderr, "no such type: %s\n", work.c_str()), 1;
}
