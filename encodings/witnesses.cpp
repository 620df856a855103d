// Candidates for the times and orders that a proof must exhibit, the likeliest first.
//
// They are the functions that the hypotheses give, an operation's own time, a transaction's end,
// start or number, and the first or last of some time over a transaction's operations. Any function
// is a sound witness, so a poor one can only fail to prove. Some come with a fact for the solver to
// assume, such as that some transaction ends last, or that a given order can be numbered without
// ties. Each such fact is true of every complete history, since it is finite.

#include "encodings/witnesses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "checker/core/support/views.hpp"
#include "encodings/smt_text.hpp"

namespace serigraph::encodings {
namespace {

using smt::sexp;
using Principle = SmtTranslator::Principle;

/// A term of the sort that the variables determine.
std::optional<std::string> term_of(Sort sort, const std::vector<Variable>& variables) {
  if (const auto same = std::ranges::find(variables, sort, &Variable::sort);
      same != variables.end())
    return smt::name(*same);
  const auto op = std::ranges::find(variables, Sort::op, &Variable::sort);
  if (op == variables.end() || sort == Sort::time) return std::nullopt;
  return sexp(sort == Sort::node ? "Node.of" : name_of(sort), {smt::name(*op)});
}

Principle last_transaction() {
  return {"histories are finite, so some transaction ends last",
          "(declare-fun last_txn () Txn)\n"
          "(assert (forall ((?T Txn)) (<= (end ?T) (end last_txn))))"};
}

/// Orders break their own ties, but a rank or a time that copies one needs it to have none.
Principle has_no_ties(const Given& order) {
  const Sort sort = order.unknown->parameters[0];
  const std::vector<Variable> pair{{"one.element", sort}, {"another.element", sort}};
  const Texts values(views::transform(pair, [&](const Variable& element) {
    std::vector<std::string> arguments = smt::names(order.outer);
    arguments.push_back(smt::name(element));
    return sexp(order.function, arguments);
  }));
  const std::string injective =
      smt::forall(pair, sexp("=>", {sexp("=", values), sexp("=", smt::names(pair))}));
  return {fmt::format("the {} can be numbered without ties", order.unknown->description),
          smt::pretty(sexp("assert", {smt::forall(order.outer, injective)}))};
}

/// The given function on what is at hand. If it holds of every prefix, the whole history is one.
std::optional<Witness> applied(const Given& given, const std::vector<Variable>& outer,
                               const std::vector<Variable>& parameters) {
  const std::string& noun = given.unknown->description;
  Witness witness{.singular = "the " + noun, .plural = noun + "s"};
  if (given.unknown->kind != Unknown::Kind::times) witness.plural = "";
  std::vector<std::string> arguments;
  for (const Variable& wanted : given.outer) {
    if (const auto term = term_of(wanted.sort, outer)) {
      arguments.push_back(*term);
    } else if (wanted.sort == Sort::txn || wanted.sort == Sort::time) {
      arguments.emplace_back(wanted.sort == Sort::txn ? "last_txn" : "(end last_txn)");
      witness.facts = {last_transaction()};
    } else {
      return std::nullopt;
    }
  }
  const bool same_sorts =
      std::ranges::equal(given.unknown->parameters, parameters, {}, {}, &Variable::sort);
  for (std::size_t i = 0; i < given.unknown->parameters.size(); ++i) {
    const auto term =
        same_sorts ? smt::name(parameters[i]) : term_of(given.unknown->parameters[i], parameters);
    if (!term) return std::nullopt;
    arguments.push_back(*term);
  }
  witness.value = sexp(given.function, arguments);
  return witness;
}

/// The least or greatest value of a function of operations, over one transaction.
Witness extreme(const std::string& function, const std::string& noun, bool least,
                const std::string& txn) {
  const std::string_view which = least ? "first" : "last";
  const std::string pick = fmt::format("{}.{}", function, which);
  return {fmt::format("({} ({} {}))", function, pick, txn),
          fmt::format("the {} {}", which, noun),
          fmt::format("{} {}s", which, noun),
          {{fmt::format("histories are finite, so each transaction has a {} {}", which, noun),
            fmt::format("(declare-fun {0} (Txn) Op)\n"
                        "(assert (forall ((?T Txn)) (= (txn ({0} ?T)) ?T)))\n"
                        "(assert (forall ((?p Op)) ({1} ({2} ({0} (txn ?p))) ({2} ?p))))",
                        pick, least ? "<=" : ">=", function)}}};
}

/// Those that the history itself offers.
std::vector<Witness> own_times(const std::vector<Variable>& parameters, bool with_numbers) {
  const auto op = term_of(Sort::op, parameters);
  const auto txn = term_of(Sort::txn, parameters);
  std::vector<Witness> witnesses;
  if (op) witnesses.push_back({sexp("at", {*op}), "its operation", "operations"});
  if (txn) {
    witnesses.push_back({sexp("end", {*txn}), "the transaction's end", "the transactions' ends"});
    witnesses.push_back(
        {sexp("start", {*txn}), "the transaction's start", "the transactions' starts"});
    if (with_numbers)
      witnesses.push_back(
          {sexp("number", {*txn}), "the transaction's number", "the transactions' numbers"});
  }
  if (parameters.size() == 1 && parameters[0].sort == Sort::node)
    witnesses.push_back(
        {sexp("depth", smt::names(parameters)), "the node's depth", "the nodes' depths"});
  return witnesses;
}

}  // namespace

std::vector<Variable> witness_parameters(const Unknown& unknown) {
  std::vector<Variable> parameters;
  for (const Sort sort : unknown.parameters)
    parameters.push_back(
        {fmt::format("{}.{}", name_of(sort), parameters.size() + 1), sort, parameters.size()});
  return parameters;
}

std::vector<Witness> witnesses_for(const Unknown& unknown, const std::vector<Variable>& outer,
                                   const std::vector<Given>& givens, bool with_numbers) {
  const std::vector<Variable> parameters = witness_parameters(unknown);
  std::vector<Witness> witnesses;
  const auto add_givens = [&](const auto& wanted) {
    for (const Given& given : givens) {
      auto witness = wanted(*given.unknown) ? applied(given, outer, parameters) : std::nullopt;
      if (!witness) continue;
      if (given.unknown->kind == Unknown::Kind::order && unknown.kind != Unknown::Kind::order)
        witness->facts.push_back(has_no_ties(given));
      witnesses.push_back(std::move(*witness));
    }
  };
  // Whatever a hypothesis gives for each transaction is a fair guess at an order of them.
  const auto is_alike = [&](const Unknown& other) {
    return &other == &unknown ||
           (unknown.kind != Unknown::Kind::times && other.parameters == unknown.parameters);
  };
  add_givens(is_alike);

  const auto op = term_of(Sort::op, parameters);
  const auto txn = term_of(Sort::txn, parameters);
  append(witnesses, own_times(parameters, with_numbers));
  add_givens([&](const Unknown& other) { return !is_alike(other); });

  if (txn && !op) {
    witnesses.push_back(extreme("at", "operation", false, *txn));
    for (const Given& given : givens) {
      if (!given.outer.empty() || given.unknown->parameters != std::vector{Sort::op}) continue;
      for (const bool least : {true, false})
        witnesses.push_back(extreme(given.function, given.unknown->description, least, *txn));
    }
  }
  if (witnesses.empty()) witnesses.push_back({"0.0", "any one time", "anything"});
  return witnesses;
}

}  // namespace serigraph::encodings
