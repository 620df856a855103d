#include "checker/core/language/spec.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "checker/core/language/named_histories.hpp"
#include "checker/core/language/readers.hpp"
#include "checker/core/language/resolver.hpp"
#include "checker/core/support/errors.hpp"
#include "checker/core/support/text.hpp"

namespace serigraph::core {

std::string_view built_in_definitions();  // generated from specs/definitions

namespace {

using Node = Syntax::Kind;
namespace fs = std::filesystem;

class SpecReader {
 public:
  SpecReader(Context context, bool built_in)
      : spec_{.context = std::move(context)}, built_in_(built_in) {}

  Spec read(const Syntax& file) { return read(file.source.name(), file.children); }

  Spec read(const Source& file) { return read(file.name(), statements_in(file, spec_.notes)); }

 private:
  Spec read(const std::string& name, const std::vector<Syntax>& statements) {
    spec_.name = name;
    vocabulary().is_being_built_in = built_in_;
    std::error_code ignored;
    open_files_.push_back(fs::weakly_canonical(spec_.name, ignored));
    for (const Syntax& statement : statements) read_statement(statement);
    vocabulary().is_being_built_in = false;
    return std::move(spec_);
  }

  std::vector<Syntax> statements_in(const Source& file, Notes& notes) const {
    const auto parsed = [&](const Source& text) {
      return parse_file(text, spec_.context.features).children;
    };
    std::optional<Notes> found = notes_in(file);
    if (!found) return parsed(file);
    notes = std::move(*found);
    std::vector<Syntax> statements;
    for (const Notes::Block& block : notes.blocks) append(statements, parsed(block.statements));
    if (!notes.blocks.empty()) return statements;
    try {
      return parsed(file);  // a claim file may have any name
    } catch (const InputError&) {
      throw InputError(file.name() +
                       ": error: these notes hold no claims; in Markdown, put them in a block that "
                       "begins with ```claims, and in LaTeX in the environment claims");
    }
  }

  Vocabulary& vocabulary() { return spec_.context.vocabulary; }

  void read_statement(const Syntax& statement) {
    constexpr std::array defining{Node::class_definition, Node::level, Node::anomaly,
                                  Node::relation,         Node::time,  Node::order};
    if (!built_in_ && contains(defining, statement.kind))
      spec_.context.definitions.push_back(statement.text());
    switch (statement.kind) {
      case Node::class_definition:
      case Node::level:
      case Node::anomaly: return define_class(statement);
      case Node::relation: return define_relation(statement);
      case Node::time:
      case Node::order: return declare_unknown(statement);
      case Node::history: return name_history(statement);
      case Node::setting: return set(statement[0], statement[1]);
      case Node::scope: return read_bounds(statement, spec_.context.scope);
      case Node::locks: return define_locks(statement);
      case Node::tree: return read_tree(statement[0].source, spec_.context.tree = {});
      case Node::import: return import_file(statement[0]);
      default: return add_claim(statement);
    }
  }

  /// A name may hide a built-in or imported one, but a file may define it only once.
  std::string fresh(const Syntax& name, std::string_view kind) {
    const std::string key = kind == "class" ? upper_case(name.text()) : name.text();
    const auto [entry, added] =
        defined_.try_emplace({open_files_.back().string(), std::string(kind), key}, name.source);
    if (!added)
      name.fail(fmt::format(
          "{} is already defined on line {}{}; choose another name", name.text(),
          entry->second.line(),
          entry->second.name() == name.source.name() ? "" : " of " + entry->second.name()));
    return name.text();
  }

  void set(const Syntax& key, const Syntax& value) {
    if (key.text() != "versions")
      return resolve_setting(key, value).apply_to(spec_.context.conventions);
    if (value.text() != "yes" && value.text() != "no") value.fail("versions can be yes or no");
    spec_.context.digits = value.text() == "yes" ? Digits::are_versions : Digits::in_names;
  }

  void read_attributes(const Syntax& statement, ClassDefinition& definition) {
    definition.role = statement.kind == Node::level     ? Role::level
                      : statement.kind == Node::anomaly ? Role::anomaly
                                                        : Role::plain;
    if (const Syntax* from = statement.find(Node::from)) definition.source = (*from)[0].text();
    if (const Syntax* ranging = statement.find(Node::ranging))
      definition.range = resolve_range(*ranging);
    definition.range.predicates |= definition.role == Role::level;
    const Syntax* reading = statement.find(Node::reading);
    if (!reading) return;
    const auto found = vocabulary().relations.find((*reading)[0].text());
    const auto fits = [](const Relation& relation) {
      return relation.parameters.size() == 2 &&
             std::ranges::count(relation.parameters, Sort::op, &Variable::sort) == 2 &&
             !relation.inductive && relation.body->traits.free_unknowns.empty();
    };
    if (found == vocabulary().relations.end() || !fits(*found->second))
      (*reading)[0].fail(
          "expected a relation (r, w: op) that says which write each read returns, such as "
          "from_snapshot");
    definition.reading = found->second;
    definition.range.versions = true;
    definition.body = all_of({reads_as(definition.reading), definition.body});
  }

  /// forall r, w: op | reads_from(r, w) iff reading(r, w)
  FormulaPtr reads_as(const RelationPtr& reading) {
    const RelationPtr reads_from =
        (built_in_ ? vocabulary() : built_in_vocabulary()).relations.at("reads_from");
    const std::vector<Term> pair{{Term::Kind::variable, Sort::op, 0},
                                 {Term::Kind::variable, Sort::op, 1}};
    FormulaPtr rule =
        make({Formula::Kind::iff,
              {make({.kind = Formula::Kind::call, .terms = pair, .relation = reads_from}),
               make({.kind = Formula::Kind::call, .terms = pair, .relation = reading})}});
    rule = make({.kind = Formula::Kind::forall, .parts = {rule}, .variable = {"w", Sort::op, 1}});
    return make({.kind = Formula::Kind::forall, .parts = {rule}, .variable = {"r", Sort::op, 0}});
  }

  void define_class(const Syntax& statement) {
    ClassDefinition definition{.name = fresh(statement[0], "class"), .built_in = built_in_};
    const Syntax& body = statement.children.back();
    definition.body = Resolver(vocabulary()).closed_formula(body);
    read_attributes(statement, definition);
    const Syntax* description = statement.find(Node::quoted);
    if (description) definition.description = description->text();
    if (const ClassPtr hidden = vocabulary().find_class(definition.name); hidden && !description)
      definition.description = "here " + squeeze(body.source.text());
    vocabulary().add(std::make_shared<const ClassDefinition>(std::move(definition)));
  }

  void define_relation(const Syntax& statement) {
    const std::string name = fresh(*statement.find(Node::name), "relation");
    RelationPtr relation = Resolver(vocabulary()).relation(statement);
    vocabulary().unknowns.erase(name);
    vocabulary().relations[name] = std::move(relation);
  }

  void declare_unknown(const Syntax& statement) {
    Unknown unknown{statement.kind == Node::order ? Unknown::Kind::order : Unknown::Kind::times,
                    fresh(statement[0], "relation"), statement[0].text()};
    for (const Syntax& part : statement.children) {
      if (part.kind == Node::word) unknown.parameters.push_back(resolve_sort(part));
      if (part.kind == Node::quoted) unknown.description = part.text();
    }
    if (unknown.parameters.empty()) unknown.parameters = {Sort::txn};
    if (unknown.parameters.size() > 2) statement.fail("a time may have at most 2 parameters");
    vocabulary().relations.erase(statement[0].text());
    vocabulary().unknowns[statement[0].text()] =
        std::make_shared<const Unknown>(std::move(unknown));
  }

  void define_locks(const Syntax& statement) {
    LockScheme scheme = read_lock_scheme(statement);
    scheme.built_in = built_in_;
    const std::string name = upper_case(fresh(statement[0], "locks"));
    std::erase_if(vocabulary().lock_schemes,
                  [&](const LockSchemePtr& old) { return upper_case(old->name) == name; });
    vocabulary().lock_schemes.push_back(std::make_shared<const LockScheme>(std::move(scheme)));
  }

  void name_history(const Syntax& statement) {
    std::vector<Source> parts = history_parts(statement[1].source, vocabulary());
    // A fault is reported even if no claim uses the history. One transaction needs no numbers.
    Spec::Named& named = spec_.histories[statement[0].text()];
    named.conventions = spec_.context.conventions;
    try {
      named.reading = read_concatenation(parts, spec_.context.digits);
    } catch (const InputError& error) {
      if (std::string_view(error.what()).find("names no transaction") == std::string_view::npos)
        throw;
      named.reading = read_transactions(parts);
    }
    vocabulary().histories[fresh(statement[0], "history")] = std::move(parts);
  }

  /// Brings in definitions and settings. The other file's claims are checked when it is.
  void import_file(const Syntax& name) {
    constexpr std::size_t max_depth = 64;
    std::error_code error;
    const fs::path path = fs::path(name.source.name()).parent_path() / name.text();
    if (!fs::is_regular_file(path, error))
      name.fail(fmt::format("there is no file {}", path.string()));
    const fs::path identity = fs::weakly_canonical(path, error);
    if (contains(open_files_, identity)) name.fail("these files import each other");
    if (open_files_.size() > max_depth)
      name.fail(fmt::format("imports nest over {} deep", max_depth));
    if (!imported_.insert(identity).second) return;
    const Source file = spec_.imported.emplace_back(Source::from_file(path));
    if (const Importer* importer = importer_for(path, spec_.context)) {
      importer->read(file, spec_.context);
      return;
    }

    open_files_.push_back(identity);
    Notes its_notes;
    for (const Syntax& statement : statements_in(file, its_notes)) read_statement(statement);
    open_files_.pop_back();
  }

  void add_claim(const Syntax& statement) {
    known_claims_.push_back(
        std::make_shared<const Claim>(read_claim(statement, spec_.context, known_claims_)));
    if (open_files_.size() == 1) spec_.claims.push_back(known_claims_.back());
  }

  Spec spec_;
  bool built_in_;
  std::vector<ClaimPtr> known_claims_;
  std::vector<fs::path> open_files_;
  std::set<fs::path> imported_;
  std::map<std::tuple<std::string, std::string, std::string>, Source> defined_;
};

const Spec& built_in_spec() {
  static const Spec spec =
      SpecReader({.vocabulary = Vocabulary()}, /*built_in=*/true)
          .read(parse_file({"specs/definitions", std::string(built_in_definitions())}));
  return spec;
}

}  // namespace

const Vocabulary& built_in_vocabulary() { return built_in_spec().context.vocabulary; }
const std::vector<ClaimPtr>& built_in_lemmas() { return built_in_spec().claims; }

std::vector<Source> claim_files(const fs::path& path) {
  std::error_code error;
  if (!fs::is_directory(path, error)) return {Source::from_file(path)};
  std::set<fs::path> paths;
  for (fs::recursive_directory_iterator entry(path, error), end; !error && entry != end;
       entry.increment(error)) {
    if (entry->path().extension() == ".claims") paths.insert(entry->path());
  }
  if (error || paths.empty())
    throw InputError(
        fmt::format("{}: error: {}", path.string(),
                    error ? error.message() : "no file in this folder is named *.claims"));
  std::vector<Source> sources;
  std::ranges::transform(paths, std::back_inserter(sources), Source::from_file);
  return sources;
}

const Importer* importer_for(const fs::path& path, const Context& context) {
  for (const Feature& feature : context.features) {
    const auto found = std::ranges::find(feature.importers, lower_case(path.extension().string()),
                                         &Importer::extension);
    if (found != feature.importers.end()) return &*found;
  }
  return nullptr;
}

Spec read_spec(const Source& source, const Context& context) {
  if (const Importer* importer = importer_for(source.name(), context)) {
    Spec spec{source.name(), {}, context};
    importer->read(source, spec.context);
    return spec;
  }
  return SpecReader(context, /*built_in=*/false).read(source);
}

Spec read_inline_claim(const Source& source, const Context& context) {
  return SpecReader(context, /*built_in=*/false).read(parse_inline_claim(source, context.features));
}

}  // namespace serigraph::core
