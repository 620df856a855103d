#include "checker/core/language/readers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "checker/core/history/nodes.hpp"
#include "checker/core/history/workload.hpp"
#include "checker/core/language/named_histories.hpp"
#include "checker/core/language/resolver.hpp"
#include "checker/core/language/version_rule.hpp"
#include "checker/core/notation/reader.hpp"
#include "checker/core/notation/spelling.hpp"
#include "checker/core/support/errors.hpp"
#include "checker/core/support/text.hpp"

namespace serigraph::core {
namespace {

using Node = Syntax::Kind;

class ClaimReader {
 public:
  ClaimReader(const Context& context, std::span<const ClaimPtr> earlier)
      : context_(context),
        vocabulary_(context.vocabulary),
        earlier_(earlier),
        claim_{.scope = context.scope, .conventions = context.conventions} {}

  Claim read(const Syntax& statement) {
    const Syntax& asserted = *statement.find(Node::assertion);
    if (const Syntax* label = statement.find(Node::quoted)) claim_.label = label->text();
    claim_.text = squeeze(asserted.source.text());
    claim_.file = statement.source.name();
    claim_.line = statement.source.line();
    claim_.is_lemma = statement.kind == Node::lemma;
    claim_.is_built_in = vocabulary_.is_being_built_in;
    if (const Syntax* over = asserted.find(Node::over)) claim_.over = transactions((*over)[0]);
    claim_.assertion = assertion(asserted.children.back());
    if (const auto* chain = std::get_if<Chain>(&claim_.assertion)) {
      for (const ClassExpr& one : chain->classes)
        claim_.range = claim_.range | one.formula->traits.range;
    }
    put_in_tree();
    if (claim_.over && (std::holds_alternative<Chain>(claim_.assertion) ||
                        std::holds_alternative<Count>(claim_.assertion)))
      give_versions(asserted);
    for (const Syntax& option : statement.children) read_option(option);
    add_caveats(asserted.source.text());
    if (claim_.is_lemma && !claim_.is_general())
      asserted.fail("a lemma must be about all histories; make this a claim");
    return std::move(claim_);
  }

 private:
  /// Any form of claim may name imported transactions, so they are looked for among its words.
  void add_caveats(std::string_view text) {
    std::string spaced(text);
    std::ranges::replace_if(
        spaced, [](char c) { return !is_letter(c) && !is_digit(c) && c != '_'; }, ' ');
    std::vector<Source> named = transactions_;
    for (const std::string_view word : claim_.over ? words("") : words(spaced)) {
      if (const auto found = vocabulary_.histories.find(std::string(word));
          found != vocabulary_.histories.end())
        append(named, found->second);
    }
    if (named.empty()) return;
    const ImportCaveats caveats = caveats_on_imports(named, context_);
    append(claim_.notes, caveats.notes);
    claim_.doubt = caveats.doubt;
  }

  void put_in_tree() {
    auto* const fact = std::get_if<InClass>(&claim_.assertion);
    const auto* const count = std::get_if<Count>(&claim_.assertion);
    if (fact && fact->expression.formula->traits.range.trees) {
      for (History* history : {&fact->history, &fact->typed})
        *history = with_paths(*history, context_.tree);
    }
    if (claim_.over && (count ? count->expression.formula->traits.range : claim_.range).trees)
      claim_.over = with_paths(*claim_.over, context_.tree);
  }

  void give_versions(const Syntax& asserted) {
    const auto* chain = std::get_if<Chain>(&claim_.assertion);
    try {
      claim_.versions = version_rule(
          chain ? chain->classes : std::vector{std::get<Count>(claim_.assertion).expression},
          claim_.conventions);
    } catch (const InputError& error) {
      asserted.fail(std::string_view(error.what()).substr(std::string_view("error: ").size()));
    }
  }

  History noted(Reading reading) {
    if (auto note = note_on_ends(reading.history, claim_.conventions.missing_ends))
      reading.notes.push_back(*note);
    for (std::string& note : reading.notes) {
      if (!contains(claim_.notes, note)) claim_.notes.push_back(std::move(note));
    }
    return std::move(reading.history);
  }

  History typed_history(const Syntax& raw) {
    Reading reading = read_concatenation(history_parts(raw.source, vocabulary_), context_.digits);
    if (reading.history.size() == 0)
      raw.source.at(trim(raw.source.text()))
          .fail("this history reads and writes nothing; only its locks can be checked");
    return noted(std::move(reading));
  }
  History history(const Syntax& raw) {
    return fill_ends(typed_history(raw), claim_.conventions.missing_ends);
  }

  History transactions(const Syntax& raw) {
    for (const Source& text : split_list(raw.source, '|'))
      append(transactions_, history_parts(text, vocabulary_));
    History sample = noted(read_transactions(transactions_));
    if (const auto excess = Workload::excess(sample)) raw.fail(*excess);
    return sample;
  }

  ClassExpr expression(const Syntax& syntax) {
    ClassExpr result = Resolver(vocabulary_).class_expression(syntax);
    add_notes_of({&result, 1}, claim_.notes);
    return result;
  }

  Claim::Assertion assertion(const Syntax& syntax) {
    if ((form_ = syntax.form)) return form_->read(syntax, context_, transactions_, claim_);
    const bool ranges_over_histories =
        syntax.kind == Node::chain || syntax.kind == Node::always || syntax.kind == Node::count;
    if (claim_.over && !ranges_over_histories)
      syntax.fail("this is about one history, so `over` does not apply; leave it out");
    switch (syntax.kind) {
      case Node::chain: return chain(syntax);
      case Node::always:
        return Chain{
            {expression_for((vocabulary_.is_being_built_in ? vocabulary_ : built_in_vocabulary())
                                .find_class("ALL")),
             expression(syntax[0])},
            {Chain::Link::subset}};
      case Node::count:
        if (!claim_.over) syntax.fail("a count needs transactions: put `over { T1 | T2 }:` first");
        return Count{expression(syntax[0]), syntax[1].text()};
      case Node::set_equality:
        return set_fact(syntax[0], SetFact::Says::exactly, syntax.find(Node::raw));
      case Node::equivalence: return equivalence(syntax);
      case Node::lock_fact: return lock_fact(syntax);

      default: break;
    }
    const bool negated = syntax.find(Node::negated) != nullptr;
    if (const Syntax* set = syntax.find(Node::set_of))
      return set_fact(*set, negated ? SetFact::Says::lacks : SetFact::Says::contains, &syntax[0]);
    InClass fact{history(syntax[0]), expression(syntax.children.back()), negated,
                 typed_history(syntax[0])};
    if (auto versioned = with_level_reads(fact.history, fact.expression, claim_.conventions))
      fact.history = std::move(*versioned);
    return fact;
  }

  Chain chain(const Syntax& syntax) {
    static const std::map<Node, Chain::Link> links{
        {Node::subset, Chain::Link::subset},
        {Node::proper_subset, Chain::Link::proper_subset},
        {Node::equal, Chain::Link::equal},
        {Node::unequal, Chain::Link::unequal}};
    Chain result;
    for (const Syntax& part : syntax.children) {
      if (links.contains(part.kind)) {
        result.links.push_back(links.at(part.kind));
      } else {
        result.classes.push_back(expression(part));
      }
    }
    return result;
  }

  SetFact set_fact(const Syntax& set, SetFact::Says says, const Syntax* listed) {
    const std::string what = set.find(Node::word)->text();
    const Syntax* direct = set.find(Node::direct);
    if (direct && what != "conflicts") direct->fail("only conflicts can be direct");
    SetFact fact{SetFact::Of::conflicts, says, history(*set.find(Node::raw))};
    if (direct) fact.of = SetFact::Of::direct_conflicts;
    if (what == "edges") fact.of = SetFact::Of::edges;
    if (what == "orders") fact.of = SetFact::Of::orders;
    if (!listed || (says == SetFact::Says::exactly && trim(listed->source.text()).empty()))
      return fact;
    for (const Source& element : split_list(listed->source, ',')) {
      if (element.text().empty()) element.fail("an element is missing here");
      fact.elements.insert(set_element(element, fact));
    }
    return fact;
  }

  Equivalent equivalence(const Syntax& syntax) {
    static const std::map<std::string, Equivalence> kinds{
        {"conflict-equivalent", Equivalence::conflict},
        {"view-equivalent", Equivalence::view},
        {"final-state-equivalent", Equivalence::final_state}};
    const Syntax& word = *syntax.find(Node::word);
    if (!kinds.contains(word.text()))
      word.fail("expected conflict-equivalent, view-equivalent or final-state-equivalent");
    Equivalent fact{kinds.at(word.text()), history(syntax[0]), history(syntax.children.back()),
                    syntax.find(Node::negated) != nullptr};
    if (fact.first.has_increments() || fact.second.has_increments())
      syntax.fail("histories with increments cannot be compared; write each as a read and a write");
    return fact;
  }

  LockFact lock_fact(const Syntax& syntax) {
    for (const Syntax& word : syntax.children) {
      if (word.kind != Node::word || contains(lock_rule_names, word.text())) continue;
      word.fail(
          "for a class, write `in CSR`; after `is` comes `view-equivalent to` or the like, or " +
          listing(lock_rule_names, "or"));
    }
    const Reading reading = read_concatenation(history_parts(syntax[0].source, vocabulary_));
    claim_.notes = reading.notes;
    std::erase(claim_.notes, note_on_locks_alone);
    const Syntax* scheme = syntax.find(Node::name);
    LockFact fact{locked_schedule(reading, syntax[0].source,
                                  scheme ? std::optional(scheme->source) : std::nullopt, context_),
                  {},
                  syntax.find(Node::negated) != nullptr};
    for (const Syntax& word : syntax.children) {
      if (word.kind != Node::word) continue;
      const auto rule = std::ranges::find(lock_rule_names, word.text());
      fact.rules.push_back(static_cast<LockRule>(rule - lock_rule_names.begin()));
      const LockScheme& used = *fact.schedule.scheme;
      if (fact.rules.back() == LockRule::top_down && !used.follows_tree && !used.is_granular())
        word.fail(fmt::format("the locks {} use no tree; add `under TREE` or `under GRANULAR`",
                              used.name));
    }
    return fact;
  }

  void read_option(const Syntax& option) {
    const bool guides_search = option.kind == Node::within || option.kind == Node::uses ||
                               option.kind == Node::hint || option.kind == Node::ranging;
    const bool bounds_runs =
        option.kind == Node::within && !claim_.over && form_ && form_->takes_scope;
    if (guides_search && !bounds_runs && !claim_.is_general())
      option.fail("this claim is decided exactly, so it takes no scope, lemma or hint");
    if (option.kind == Node::within) read_bounds(option, claim_.scope);
    if (option.kind == Node::ranging)
      claim_.range = resolve_range(option) | Range{.trees = claim_.range.trees};
    if (option.kind == Node::expect) claim_.expectation = expectation(option[0]);
    if (option.kind == Node::hint) claim_.hints.push_back(hint(option));
    if (option.kind == Node::uses) {
      for (const Syntax& label : option.children) claim_.uses.push_back(lemma(label));
    }
  }

  static Expectation expectation(const Syntax& word) {
    if (word.text() == "holds") return Expectation::holds;
    if (word.text() == "proved") return Expectation::proved;
    if (word.text() == "refuted") return Expectation::refuted;
    word.fail("expected refuted, proved or holds");
  }

  ClaimPtr lemma(const Syntax& label) const {
    std::vector<std::string> labels;
    for (auto claim = earlier_.rbegin(); claim != earlier_.rend(); ++claim) {
      if (!(*claim)->is_general() || (*claim)->label.empty()) continue;
      if ((*claim)->label == label.text()) return *claim;
      labels.push_back('"' + (*claim)->label + '"');
    }
    label.fail("no earlier claim about all histories has this label" +
               suggestion(label.text(), labels));
  }

  Hint hint(const Syntax& syntax) const {
    Resolver resolver(vocabulary_);
    Hint result{syntax[0].text(), resolver.bind(syntax[1]), {}, squeeze(syntax[2].source.text())};
    if (result.unknown != "rank" && !vocabulary_.unknowns.contains(result.unknown))
      syntax[0].fail("a hint is for a declared time or order, or for the `rank` of an `acyclic`");
    const Syntax* value = &syntax[2];
    for (; value->kind == Node::conditional; value = &(*value)[2]) {
      result.cases.push_back({resolver.formula((*value)[0]), resolver.time((*value)[1])});
      if (result.cases.back().condition->traits.has_choice)
        (*value)[0].fail("a hint's condition cannot choose times or orders, or use `acyclic`");
    }
    result.cases.push_back({nullptr, resolver.time(*value)});
    return result;
  }

  const Context& context_;
  const Vocabulary& vocabulary_;
  std::span<const ClaimPtr> earlier_;
  std::vector<Source> transactions_;  ///< of `over`
  const ClaimForm* form_ = nullptr;
  Claim claim_;
};

}  // namespace

Claim read_claim(const Syntax& statement, const Context& context,
                 std::span<const ClaimPtr> earlier) {
  return ClaimReader(context, earlier).read(statement);
}

void read_bounds(const Syntax& bounds, ScopeOverride& scope) {
  for (const Syntax& bound : bounds.children) {
    const auto within = [&](std::size_t Scope::*member) {
      const std::size_t value = parse_number(bound[0].text()).value_or(0);
      if (value >= smallest_scope.*member && value <= largest_scope.*member) return value;
      bound[0].fail(fmt::format("this bound must be from {} to {}", smallest_scope.*member,
                                largest_scope.*member));
    };
    std::string unit = bound[1].text();
    if (unit.ends_with('s')) unit.pop_back();
    if (unit == "txn" || unit == "transaction") {
      scope.txns = within(&Scope::txns);
    } else if (unit == "item") {
      scope.items = within(&Scope::items);
    } else if (unit == "op" || unit == "operation") {
      scope.ops = within(&Scope::ops);
    } else {
      bound[1].fail("expected txns, items or ops");
    }
  }
}

}  // namespace serigraph::core
