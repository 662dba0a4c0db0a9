#include "reports.h"

#include "matrices.h"
#include "race.h"

#include <sys/resource.h>

#include <cstdio>
#include <cstdlib>
#include <list>
#include <stdexcept>

namespace {

struct Row {
    std::string spec;
    double ebn0;
    size_t frames;
    std::string label = ""; // stands for a spec that is too long to print

    const char *name() const { return (label.empty() ? spec : label).c_str(); }
};

constexpr double USUAL_RISK = 1e-4;

Row chosen(const Options &options, const Row &row) {
    return {options.spec.value_or(row.spec), options.ebn0.value_or(row.ebn0),
            options.frames.value_or(row.frames), options.spec ? "" : row.label};
}

Options with_risk(Options options) {
    if (options.settings.risk == 0)
        options.settings.risk = USUAL_RISK;
    return options;
}

template <typename... Values> std::string text(const char *format, Values... values) {
    char buffer[64];
    std::snprintf(buffer, sizeof buffer, format, values...);
    return buffer;
}

double percent(uint64_t part, uint64_t whole) {
    return 100.0 * part / whole;
}

// One row's frames, with gr-fec's SC decoder on them or on its stand-in's.
struct Course {
    Course(const Row &row, const Options &options, double amplitude = 1)
        : code(row.spec), plain(code.is_plain()), peer_code(plain ? code : code.stand_in()),
          frames(Channel(code, amplitude, code.sigma(row.ebn0), options.seed).next(row.frames)),
          peer_frames(Channel(peer_code, amplitude, code.sigma(row.ebn0), options.seed)
                          .next(plain ? 0 : row.frames)),
          sc_decoder(peer_code, 1), sc(sc_decoder, plain ? frames : peer_frames) {}

    std::string sc_time() const { return text("%.2f%c", sc.microseconds(), plain ? ' ' : '*'); }
    double speedup(const Lane &lane) const { return sc.microseconds() / lane.microseconds(); }

    Code code;
    bool plain;
    Code peer_code;
    Frames frames, peer_frames;
    Stock sc_decoder;
    Lane sc;
};

// A decoder with its lanes, which refer to it: keep entries where they do not move.
struct StockEntry {
    StockEntry(const Course &course, int list_size)
        : list_size(list_size), decoder(course.code, list_size), lane(decoder, course.frames) {}
    int list_size;
    Stock decoder;
    Lane lane;
};

struct BudgetEntry {
    BudgetEntry(const Course &course, const Options &options, uint64_t budget)
        : decoder(course.code, {budget, options.settings.false_alarm, options.settings.risk},
                  options.batch),
          many(decoder, course.frames), each(decoder, course.frames, Lane::LATENCY) {}
    Ours decoder;
    Lane many, each;
};

void print_speed_row(const Row &row, const Options &options) {
    Course course(row, options);
    Ours batched(course.code, options.settings, options.batch);
    Ours unbatched(course.code, options.settings, 1);
    Stock list_decoder(course.peer_code, std::max(options.list_size, 1));
    Lane many(batched, course.frames), single(unbatched, course.frames);
    Lane each(unbatched, course.frames, Lane::LATENCY), list(list_decoder, course.frames);
    std::vector<Lane *> lanes{&course.sc, &many, &single, &each};
    const bool with_list = course.plain && options.list_size > 0;
    if (with_list)
        lanes.push_back(&list);
    Lane::race(lanes, options.repeats);
    if (many.errors() != single.errors())
        throw std::runtime_error(row.spec + ": the errors depend on the frames per call");

    const auto stats = batched.stats();
    const auto latency = each.latency();
    std::printf("%-36s %5.2f %7zu |%8s%7s |%8s %6s |", row.name(), row.ebn0, row.frames,
                course.sc_time().c_str(),
                course.plain ? text("%zu", course.sc.errors()).c_str() : "-",
                with_list ? text("%.1f", list.microseconds()).c_str() : "-",
                with_list ? text("%zu", list.errors()).c_str() : "-");
    std::printf("%7zu %8.3f |%9.3f %6.3g |%9.3f %6.3g |%8.2f %8.1f %8.1f\n", many.errors(),
                percent(stats.proven + stats.likely, stats.frames), many.microseconds(),
                course.speedup(many), single.microseconds(), course.speedup(single), latency.median,
                latency.p999, latency.worst);
}

void print_speed(const char *title, const std::vector<Row> &rows, const Options &options) {
    const char *vectors = std::getenv("POLARSSD_VECTORS");
    const double risk = options.settings.risk;
    std::printf("\n%s, %s, on %s vectors. Times in us per frame; xSC is the multiple of gr-fec's "
                "SC speed.\n",
                title, risk > 0 ? text("at a risk of %g", risk).c_str() : "with proofs",
                vectors ? vectors : "the widest");
    std::printf("%-51s| %-14s| %-14s| %-16s| %-16s| %-16s| %s\n", "", "gr-fec SC",
                text("gr-fec list %d", options.list_size).c_str(), "polarssd",
                text("%zu frames a call", options.batch).c_str(), "1 frame a call",
                "latency, 1 frame a call");
    std::printf("%-36s %5s %7s |%7s %7s |%8s %6s |%7s %8s |%9s %6s |%9s %6s |%8s %8s %8s\n", "code",
                "Eb/N0", "frames", "us", "errors", "us", "errors", "errors",
                risk > 0 ? "sure %" : "proven %", "us", "xSC", "us", "xSC", "median", "99.9%",
                "worst");
    for (const Row &row : rows)
        print_speed_row(chosen(options, row), options);
    std::puts("* gr-fec lacks this code: its SC ran at the same K and the next power of two (5G: "
              "mother length), on its own codewords with the same noise.");
}

} // namespace

void report_headline(const Options &options) {
    print_speed("Headline codes",
                {{"polar:64:57", 5, 100000},
                 {"rm:64:57", 5, 100000},
                 {"rm:64:42", 4, 100000},
                 {"polar:128:64,design=nr", 3, 100000},
                 {"rm:128:64", 3, 100000},
                 {"polar:128:64,design=nr,crc=0xE5", 3.15, 100000},
                 {"pac:128:64", 3.15, 100000},
                 {"nr-uci:128:32", 3.5, 100000},
                 {"nr-dci:216:40", 4, 50000}},
                options);
}

void report_others(const Options &options) {
    print_speed("Other codes",
                {{"polar:32:16", 4, 100000},
                 {"rm:32:16", 4, 100000},
                 {"pac:64:42", 4, 100000},
                 {"rm:256:219", 4.5, 20000},
                 {"polar:256:192,design=nr", 4, 20000},
                 {"nr-bch:864:32", 3.1, 20000}},
                options);
}

void report_linear(const Options &options) {
    print_speed("BCH and Golay codes",
                {{"golay:24:12", 3, 100000}, {"bch:63:45", 4, 100000}, {"bch:128:64", 3, 10000}},
                options);
}

void report_ldpc(const Options &options) {
    std::vector<Row> rows{{random_spec(64, 32), 3, 50000, "random (64,32)"},
                          {"ccsds:128:64", 3, 20000},
                          {"bch:255:191", 4, 20000}};
    const auto mackay = outside_spec("matrices/mackay-96-48.alist");
    if (mackay)
        rows.insert(rows.begin() + 1, {*mackay, 3, 50000, "MacKay's (96,48)"});
    print_speed("Codes of the second tree", rows, options);
    if (!mackay)
        std::puts("MacKay's code was left out: it needs POLARSSD_TEST_DATA.");
    print_speed("Codes of the second tree",
                {{"ccsds:128:64", 3, 50000},
                 {"ft8:174:91", 3, 30000},
                 {"ccsds:256:128", 3, 30000},
                 {"bch:255:131", 3, 50000}},
                with_risk(options));
    std::puts("A frame is sure if it is proven or likely.");
}

void report_contest(const Options &options) {
    const std::string aided = ",design=nr,crc=crc11";
    print_speed("The points of the ISTC 2025 contest",
                {{"polar:128:64" + aided, 3.15, 200000},
                 {"polar:256:64" + aided, 2.15, 100000},
                 {"polar:256:128" + aided, 2.55, 100000},
                 {"polar:512:128" + aided, 1.6, 50000},
                 {"polar:512:256" + aided, 2.15, 50000},
                 {"polar:1024:256" + aided, 1.25, 40000},
                 {"polar:1024:512" + aided, 1.9, 40000},
                 {"nr-uci:80:64", 5.05, 200000},
                 {"nr-uci:160:128", 4.4, 100000},
                 {"nr-uci:320:256", 4.1, 50000},
                 {"nr-uci:640:512", 3.75, 40000}},
                with_risk(options));
    std::puts("A frame is sure if it is proven or likely.");
}

void report_calls(const Options &options) {
    std::printf("\nKinds of call, with %zu frames each. Times in us per frame.\n", options.batch);
    std::printf("%-24s %6s %9s %9s %9s %9s %9s %13s\n", "code", "Eb/N0", "gr-fec SC", "floats",
                "with info", "int8", "with info", "errors: int8");
    for (const Row &usual :
         {Row{"polar:64:57", 5, 100000}, Row{"rm:64:57", 5, 100000}, Row{"rm:64:42", 4, 100000},
          Row{"polar:128:64,design=nr", 3, 100000}}) {
        const Row row = chosen(options, usual);
        Course course(row, options);
        std::list<Ours> decoders;
        std::list<Lane> ours;
        std::vector<Lane *> lanes{&course.sc};
        for (const Call call :
             {Call{false, false}, Call{false, true}, Call{true, false}, Call{true, true}}) {
            decoders.emplace_back(course.code, options.settings, options.batch, call);
            lanes.push_back(&ours.emplace_back(decoders.back(), course.frames));
        }
        Lane::race(lanes, options.repeats);
        std::printf("%-24s %6.2f", row.name(), row.ebn0);
        for (const Lane *lane : lanes)
            std::printf(" %9.3f", lane->microseconds());
        std::printf(" %13zu\n", ours.back().errors());
    }
}

void report_soft(const Options &options) {
    const Row row = chosen(options, {"bch:64:57", 2.5, 100000});
    Course course(row, options);
    const double sigma = course.code.sigma(row.ebn0);
    Ours hard_decoder(course.code, options.settings, options.batch);
    OursSoft told_decoder(course.code, options.settings, options.batch, sigma * sigma);
    OursSoft estimating_decoder(course.code, options.settings, options.batch, std::nullopt);
    Lane hard(hard_decoder, course.frames), told(told_decoder, course.frames);
    Lane estimating(estimating_decoder, course.frames);
    Lane::race({&course.sc, &hard, &told, &estimating}, options.repeats);

    std::printf("\nSoft output: %s at %g dB, %zu frames, %zu a call. Times in us per frame; "
                "gr-fec's SC takes %.2f.\n",
                row.name(), row.ebn0, row.frames, options.batch, course.sc.microseconds());
    std::printf("%-36s %7s %9s %7s\n", "output", "errors", "us", "xSC");
    const auto print = [&](const char *name, const Lane &lane) {
        std::printf("%-36s %7zu %9.3f %7.3g\n", name, lane.errors(), lane.microseconds(),
                    course.speedup(lane));
    };
    print("message bits", hard);
    print("word LLRs, channel told", told);
    print("word LLRs, channel estimated", estimating);
    std::puts("The errors of LLRs are those of their signs, and the times include taking them.");
}

void report_one_code(const Options &options) {
    print_speed("One code", {{"", 3, 100000}}, options);
}

void report_noise(const Options &options) {
    const std::vector<Row> rows{{"rm:64:42", 0, 20000},
                                {"polar:128:64,design=nr,crc=crc11", 0, 500}};
    const double setting = options.settings.false_alarm < 1 ? options.settings.false_alarm : 1e-3;
    std::printf("\nGaussian noise alone. Times in us per frame.\n");
    std::printf("%-34s %11s %7s %9s %9s %7s %9s %10s %15s\n", "code", "false alarm", "frames",
                "gr-fec SC", "polarssd", "xSC", "worst", "accepted %", "out of budget %");
    for (size_t index = 0; index < (options.spec ? 1 : rows.size()); ++index) {
        for (const double false_alarm : {1.0, setting}) {
            Row row = rows[index];
            row.frames *= false_alarm < 1 ? 10 : 1; // acceptance is rare, and each frame cheap
            row = chosen(options, row);
            Course course(row, options, 0);
            Ours ours(course.code, {options.settings.budget, false_alarm, options.settings.risk},
                      options.batch);
            Lane many(ours, course.frames), each(ours, course.frames, Lane::LATENCY);
            Lane::race({&course.sc, &many, &each}, options.repeats);
            const auto stats = ours.stats();
            std::printf("%-34s %11s %7zu %10s%9.2f %7.3g %9.1f %10.3f %15.3f\n", row.spec.c_str(),
                        false_alarm < 1 ? text("%g", false_alarm).c_str() : "off", row.frames,
                        course.sc_time().c_str(), many.microseconds(), course.speedup(many),
                        each.latency().worst, percent(stats.frames - stats.rejected, stats.frames),
                        percent(stats.out_of_budget, stats.frames));
        }
    }
}

void report_worst(const Options &options) {
    std::vector<Row> rows{{random_spec(256, 16), 0, 100, "random (256,16)"},
                          {random_spec(256, 32), 0, 100, "random (256,32)"},
                          {random_spec(256, 224), 0, 100, "random (256,224)"}};
    for (const char *spec :
         {"ccsds:128:64", "ccsds:256:128", "ft8:174:77", "bch:128:64", "bch:255:71", "bch:255:191",
          "pac:128:64", "rm:256:93", "polar:1024:512,design=nr,crc=crc11", "nr-dci:1728:140"})
        rows.push_back({spec, 0, 100});
    rows.resize(options.spec ? 1 : rows.size());
    std::printf("\nThe slowest frame of Gaussian noise. CPU times in us; the multiple is "
                "of gr-fec's SC at N = 128.\n");
    std::printf("%-36s %7s %9s %9s %9s %9s %15s\n", "code", "frames", "gr-fec SC", "median",
                "worst", "multiple", "out of budget %");
    for (const Row &listed : rows) {
        const Row row = chosen(options, listed);
        // SC is quick, so it gets a whole turn of frames.
        Course yardstick({"polar:128:64,design=nr", 3, std::max(row.frames, Lane::TURN_FRAMES)},
                         options);
        const Code code(row.spec);
        const Frames noise = Channel(code, 0, 1, options.seed).next(row.frames);
        Ours ours(code, options.settings, 1);
        Lane each(ours, noise, Lane::CPU_LATENCY);
        Lane::race({&yardstick.sc, &each}, options.repeats);
        const auto latency = each.latency();
        const double sc = yardstick.sc.microseconds();
        std::printf("%-36s %7zu %9.2f %9.1f %9.1f %9.0f %15.1f\n", row.name(), row.frames, sc,
                    latency.median, latency.worst, latency.worst / sc,
                    percent(ours.stats().out_of_budget, ours.stats().frames));
    }
}

void report_scale(const Options &options) {
    const Row row = chosen(options, {"polar:128:64,design=nr", 3, 200000});
    const Code code(row.spec);
    std::printf("\nStream length: %s at %g dB, every frame distinct.\n", row.spec.c_str(),
                row.ebn0);
    std::printf("%10s %12s %13s %16s\n", "frames", "decoding, s", "us per frame",
                "peak memory, MiB");
    for (const size_t count : {row.frames, 10 * row.frames}) {
        Channel channel(code, 1, code.sigma(row.ebn0), options.seed);
        Ours ours(code, options.settings, options.batch);
        double microseconds = 0;
        for (size_t done = 0; done < count;) {
            const Frames frames = channel.next(std::min<size_t>(4096, count - done));
            Lane lane(ours, frames);
            Lane::race({&lane}, 1);
            microseconds += lane.microseconds() * frames.count;
            done += frames.count;
        }
        rusage usage;
        getrusage(RUSAGE_SELF, &usage);
        std::printf("%10zu %12.3f %13.3f %16.1f\n", count, microseconds / 1e6, microseconds / count,
                    usage.ru_maxrss / 1024.0);
    }
}

void report_budget(const Options &options) {
    const Row row = chosen(options, {"rm:128:64", 3, 50000});
    Course course(row, options);
    std::vector<Lane *> lanes{&course.sc};
    std::list<StockEntry> lists;
    if (course.plain && options.list_size > 0) {
        for (const int size : {options.list_size / 4, options.list_size, 4 * options.list_size})
            if (size > 1)
                lanes.push_back(&lists.emplace_back(course, size).lane);
    }
    // Powers of four, then the budget of the options; if that is lifted, they end at the default.
    const uint64_t usual = Ours(course.code, {}, 1).budget();
    const uint64_t last = options.settings.budget.value_or(usual);
    std::list<BudgetEntry> budgets;
    for (uint64_t budget = 16; budget < (last == 0 ? usual : last); budget *= 4)
        budgets.emplace_back(course, options, budget);
    budgets.emplace_back(course, options, last);
    for (auto &entry : budgets)
        lanes.insert(lanes.end(), {&entry.many, &entry.each});
    Lane::race(lanes, options.repeats);

    std::printf("\nError rate against budget: %s at %g dB, %zu frames. Times in us per frame.\n",
                row.spec.c_str(), row.ebn0, row.frames);
    std::printf("%-26s %7s %16s %9s %7s %9s %9s\n", "decoder", "errors", "block error rate", "us",
                "xSC", "proven %", "worst");
    const auto print = [&](const std::string &name, const Lane &lane, const std::string &more) {
        std::printf("%-26s %7zu %16.2e %9.3f %7.3g%s\n", name.c_str(), lane.errors(),
                    double(lane.errors()) / row.frames, lane.microseconds(), course.speedup(lane),
                    more.c_str());
    };
    if (course.plain)
        print("gr-fec SC", course.sc, "");
    for (const auto &entry : lists)
        print(text("gr-fec list %d", entry.list_size), entry.lane, "");
    for (const auto &entry : budgets) {
        const uint64_t budget = entry.decoder.budget();
        const auto stats = entry.decoder.stats();
        print(
            "budget " + std::to_string(budget) + (budget == usual ? " (default)" : ""), entry.many,
            text(" %9.3f %9.1f", percent(stats.proven, stats.frames), entry.each.latency().worst));
    }
    if (!course.plain)
        std::puts("gr-fec lacks this code: xSC is against its SC at the same K and N.");
}
