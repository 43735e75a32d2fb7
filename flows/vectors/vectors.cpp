#include "flows/vectors/vectors.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "flows/vectors/content_lines.hpp"

#include <algorithm>
#include <set>

namespace flmagen {
namespace {

using RowFields = std::vector<std::string>;

/// The file's layout is inferred from at most this many lines at its start. The rest is read one
/// line at a time.
constexpr std::size_t lines_ahead = 1 << 16;

/// Splits a line into fields. A space as `separator` matches any run of whitespace. A separator
/// inside double quotes is ordinary text.
RowFields fields_of(std::string_view line, char separator) {
    RowFields fields(1);
    bool quoted = false;
    for (const char c : line) {
        if (c == '"')
            quoted = !quoted;
        else if (quoted || (separator == ' ' ? !is_space(c) : c != separator))
            fields.back() += c;
        else if (separator != ' ' || !fields.back().empty())
            fields.emplace_back();
    }
    for (std::string& field : fields) field = std::string(trim(field));
    while (!fields.empty() && fields.back().empty()) fields.pop_back();
    return fields;
}

bool is_among(const std::vector<std::string>& names, const std::string& field) {
    return std::ranges::any_of(
        names, [&](const std::string& name) { return lower_case(name) == lower_case(field); });
}

class VectorReader {
public:
    VectorReader(const TextStream& stream, const std::vector<PortSpec>& ports,
                 const OtherColumns& others, const RowCheck& check, bool keep_reals)
        : file_(stream.name), ports_(ports), others_(others), check_(check),
          keep_reals_(keep_reals), source_(stream, max_vector_file_bytes), columns_(ports.size()),
          reals_(ports.size()), result_{PackedValues(ports)} {}

    VectorFile read() {
        for (std::size_t bytes = 0;
             lines_.size() < lines_ahead && bytes < ContentLines::max_line_bytes;) {
            std::optional<TextLine> line = source_.next();
            if (!line) break;
            bytes += lines_.emplace_back(std::move(*line)).text.size();
        }
        if (lines_.empty()) Location{file_, 1}.refuse("the file holds no vectors");
        choose_separator();
        adopt_commented_header();
        const std::size_t first = read_heading();
        if (first == lines_.size()) at(lines_.size() - 1).refuse("the file holds no vectors");
        for (std::size_t i = first; i < lines_.size(); ++i) note_reals(row(i), i);
        for (std::size_t i = first; i < lines_.size(); ++i) read_row(row(i), i);
        for (std::optional<TextLine> line; (line = source_.next());) {
            lines_[0] = std::move(*line);
            const RowFields fields = row(0);
            note_reals(fields, 0);
            read_row(fields, 0);
        }
        for (const auto& column : columns_) result_.given.push_back(column.has_value());
        return std::move(result_);
    }

private:
    [[nodiscard]] Location at(std::size_t index) const { return {file_, lines_[index].number}; }

    void warn(std::size_t index, const std::string& text) {
        result_.warnings.push_back(fmt::format("{}:{}: {}", file_, lines_[index].number, text));
    }

    /// Marks the columns that hold real numbers. An integer in such a column is read as a real
    /// number too, and not as a bit pattern.
    void note_reals(const RowFields& fields, std::size_t index) {
        if (fields == header_) return;
        for (std::size_t port = 0; port < ports_.size(); ++port) {
            const auto& column = columns_[port];
            if (reals_[port] || !column || *column >= fields.size() ||
                !is_written_as_real(value_text(fields[*column], ports_[port], index)))
                continue;
            reals_[port] = true;
            if (doubted_.contains({port, Doubt::word_for_real}))
                at(index).refuse("{} is the first real number for {}, after many whole numbers "
                                 "that were read as words; write those with a point, or with 0x",
                                 quote(fields[*column]), ports_[port].name);
        }
    }

    /// Infers the separator from the last line read so far, which is data and not a title.
    void choose_separator() {
        for (const char separator : {';', '\t', '|', ','})
            if (separator_ == ' ' &&
                fields_of(std::string(lines_.back().text) + " .", separator).size() > 1)
                separator_ = separator;
        if (separator_ == '\t' &&
            fields_of(lines_.back().text, '\t').size() != fields_of(lines_.back().text, ' ').size())
            separator_ = lines_.back().text.find(",\t") != std::string_view::npos ||
                                 fields_of(lines_.back().text, '\t').size() == 1
                             ? ','
                             : ' ';
        if (separator_ == ',' && lines_.back().text.find(',') == std::string_view::npos)
            separator_ = ' ';
        indent_ = std::string::npos;
        for (const TextLine& line : lines_) {
            const RowFields fields = fields_of(line.text, separator_);
            if (fields.size() > 1 || &line == &lines_.back())
                indent_ = std::min<std::size_t>(
                    indent_,
                    std::ranges::find_if_not(fields, &std::string::empty) - fields.begin());
        }
    }

    /// A line's fields, without the leading columns that are empty in every row.
    [[nodiscard]] RowFields row(std::size_t index) const {
        RowFields fields = fields_of(lines_[index].text, separator_);
        if (indent_ >= fields.size()) return fields;
        const auto first = fields.begin() + static_cast<std::ptrdiff_t>(indent_);
        if (!std::all_of(fields.begin(), first, std::mem_fn(&std::string::empty)))
            at(index).refuse("the row has a value in a column that is empty in the rows before");
        fields.erase(fields.begin(), first);
        return fields;
    }

    /// The port that a header field names. An exact match wins; otherwise "X" and "x[22:0]" both
    /// name x.
    [[nodiscard]] std::optional<std::size_t> port_named(const std::string& field) const {
        for (const bool exact : {true, false})
            for (std::size_t port = 0; port < ports_.size(); ++port)
                if (exact ? field == ports_[port].name
                          : lower_case(trim(std::string_view(field).substr(0, field.find('[')))) ==
                                lower_case(ports_[port].name))
                    return port;
        return std::nullopt;
    }

    /// numpy and others write the header as a comment, and not always with the rows' separator.
    void adopt_commented_header() {
        const auto ports_in = [&](const RowFields& fields) {
            return std::ranges::count_if(
                fields, [&](const std::string& field) { return port_named(field).has_value(); });
        };
        if (ports_in(row(0)) > 0) return;
        for (auto comment = source_.comments.rbegin(); comment != source_.comments.rend();
             ++comment) {
            RowFields fields = fields_of(comment->text, separator_);
            if (fields.size() != row(0).size() || 2 * ports_in(fields) < std::ssize(fields)) {
                fields = split(comment->text, " \t,;|\"");
                if (ports_in(fields) < std::min(std::ssize(fields), std::ssize(ports_))) continue;
                if (fields.size() != row(0).size() && ports_in(fields) < std::ssize(fields))
                    continue;
            }
            if (fields.empty()) continue;
            lines_.insert(lines_.begin(),
                          {comment->number, std::string(indent_, separator_) +
                                                join(fields, std::string(1, separator_))});
            return;
        }
    }

    /// Skips titles, reads the header if there is one, and returns where the data begins.
    std::size_t read_heading() {
        if (lines_.size() > 1 && indent_ == 0 && is_numbered_header(lines_[0].text)) {
            header_ = row(0);
            width_ = header_.size();
            take_columns_in_order(1, 0);
            warn(0, "this line numbers the columns, as pandas does, so the first column is taken "
                    "for its index and is ignored");
            return 1;
        }
        const auto names_port = [&](const std::string& field) {
            return port_named(field).has_value();
        };
        const auto bare_hexadecimal = [](const std::string& field) {
            return field.find_first_not_of("0123456789abcdefABCDEF") == std::string::npos;
        };
        const auto is_data = [&](std::size_t index) {
            const RowFields fields = row(index);
            const auto values =
                static_cast<std::size_t>(std::ranges::count_if(fields, looks_like_value));
            if (std::ranges::any_of(fields, names_port)) return false;
            return 2 * values >= std::max<std::size_t>(fields.size(), 1) ||
                   (!fields.empty() && std::ranges::all_of(fields, bare_hexadecimal));
        };
        std::size_t first = 0;
        const auto follows_header = [&] {
            return first > 0 && std::ranges::any_of(row(first - 1), names_port) &&
                   row(first - 1).size() == row(first).size() &&
                   (std::ranges::any_of(row(first), looks_like_value) ||
                    (std::ranges::all_of(row(first - 1), names_port) &&
                     std::ranges::none_of(row(first), names_port)));
        };
        while (first < lines_.size() && !is_data(first) && !follows_header()) ++first;
        if (first == lines_.size()) return first;
        width_ = row(first).size();
        const RowFields header = first > 0 ? row(first - 1) : RowFields();
        const bool sentence = separator_ == ' ' && header.size() != width_ &&
                              !std::ranges::all_of(header, names_port);
        if (!sentence &&
            (std::ranges::any_of(header, names_port) || (header.size() == width_ && width_ > 1))) {
            read_header(header, first - 1);
        } else {
            take_columns_in_order(0, first);
            if (first > 0) warn(first - 1, "this line names no port, so it is taken for a title");
        }
        return first;
    }

    /// Without a header, the columns from `column` on are taken in order as all the ports, or as
    /// only the required ones.
    void take_columns_in_order(std::size_t column, std::size_t index) {
        const std::size_t count = width_ - column;
        const auto required =
            static_cast<std::size_t>(std::ranges::count(ports_, false, &PortSpec::optional));
        if (count != required && count != ports_.size()) {
            std::vector<std::string> names;
            for (const PortSpec& port : ports_) names.push_back(port.name);
            at(index).refuse("the row has {} values, and the ports are {}{}", count,
                             join(names, ", "), comma_hint());
        }
        for (std::size_t port = 0; port < ports_.size(); ++port)
            if (count == ports_.size() || !ports_[port].optional) columns_[port] = column++;
    }

    void read_header(const RowFields& header, std::size_t index) {
        header_ = header;
        width_ = header.size();
        std::vector<std::string> unknown;
        for (std::size_t column = 0; column < header.size(); ++column) {
            const std::optional<std::size_t> port = port_named(header[column]);
            if (port && std::exchange(columns_[*port], column))
                at(index).refuse("the header names {} twice", quote(ports_[*port].name));
            const std::string& name = header[column];
            if (port || name.empty() || is_among(others_.outputs, name)) continue;
            if (is_among(others_.valid, name))
                valid_column_ = column;
            else if (is_among(others_.driven, name))
                warn(index, fmt::format("flmagen drives {} itself, so that column is ignored",
                                        quote(name)));
            else
                unknown.push_back(name);
        }
        for (std::size_t port = 0; port < ports_.size(); ++port)
            if (!columns_[port] && !ports_[port].optional)
                at(index).refuse("the header has no column for the port {}; it has {}",
                                 quote(ports_[port].name), quote(join(header, ", ")));
        if (!unknown.empty())
            warn(index, fmt::format("no input is named {}, so that is ignored",
                                    quote(join(unknown, ", "))));
    }

    [[nodiscard]] std::string comma_hint() const {
        return separator_ == ',' ? "; a comma here separates values, so write decimals with a point"
                                 : "";
    }

    /// A comma inside a value is a decimal comma, unless it could mark thousands.
    [[nodiscard]] std::string value_text(const std::string& field, const PortSpec& port,
                                         std::size_t index) const {
        const std::size_t comma = field.find(',');
        if (comma == std::string::npos) return field;
        const std::size_t digit = field.find_first_not_of("+-");
        if (field.find_first_of(",.", comma + 1) != std::string::npos ||
            field.find('.') != std::string::npos ||
            (field.size() == comma + 4 && comma - digit <= 3 && field[digit] != '0'))
            at(index).refuse("{} for {} is ambiguous, since the comma may mark thousands or "
                             "decimals; write it with a point, or with no comma",
                             quote(field), port.name);
        return replace_all(field, ",", ".");
    }

    /// Whether the row's valid bit is low. Its other values then do not matter.
    bool is_idle(const RowFields& fields, std::size_t index) {
        if (!valid_column_) return false;
        const PortSpec valid(header_[*valid_column_]);
        try {
            if (valid.parse(*valid_column_ < fields.size() ? fields[*valid_column_] : "") != 0)
                return false;
        } catch (const InputError& error) {
            at(index).refuse("{}", error.what());
        }
        if (result_.idle_rows++ == 0)
            warn(index,
                 fmt::format("{} is 0, so this row holds no operands; such rows are left out, "
                             "and the others run without idle cycles between them",
                             valid.name));
        return true;
    }

    void read_row(const RowFields& fields, std::size_t index) {
        if (fields == header_) return; // concatenated files repeat the header
        if (fields.size() > width_)
            at(index).refuse("the row has {} values, where {} are expected{}", fields.size(),
                             width_, comma_hint());
        if (is_idle(fields, index)) return;
        Values values(ports_.size());
        for (std::size_t port = 0; port < ports_.size(); ++port) {
            const auto& column = columns_[port];
            if (keep_reals_) result_.reals.push_back(std::nan(""));
            if (!column) continue;
            if (*column >= fields.size() || fields[*column].empty())
                at(index).refuse("the row has no value for {}", quote(ports_[port].name));
            const std::string text = value_text(fields[*column], ports_[port], index);
            try {
                PortSpec::Reading reading = ports_[port].read(text, reals_[port]);
                if (reading.doubt != Doubt::none && doubted_.emplace(port, reading.doubt).second)
                    warn(index, ports_[port].explain(text, reading));
                if (keep_reals_) result_.reals.back() = reading.real;
                values[port] = std::move(reading.bits);
            } catch (const InputError& error) {
                at(index).refuse("{}", error.what());
            }
        }
        if (const std::string reason = check_ ? check_(values) : ""; !reason.empty())
            at(index).refuse("{}", reason);
        result_.rows.push_back(values);
        if (result_.rows.bytes() > max_vector_file_bytes)
            at(index).refuse("the packed rows exceed the limit of {} MiB",
                             max_vector_file_bytes >> 20);
    }

    using Doubt = PortSpec::Reading::Doubt;

    std::string file_;
    const std::vector<PortSpec>& ports_;
    const OtherColumns& others_;
    const RowCheck& check_;
    bool keep_reals_;
    ContentLines source_;
    std::vector<TextLine> lines_;
    char separator_ = ' ';
    std::size_t indent_ = 0;
    std::size_t width_ = 0;
    RowFields header_;
    std::optional<std::size_t> valid_column_;
    std::vector<std::optional<std::size_t>> columns_;
    std::vector<bool> reals_; ///< Whether each port's column holds real numbers.
    /// The warnings already given, so that each appears once per port.
    std::set<std::pair<std::size_t, Doubt>> doubted_;
    VectorFile result_;
};

} // namespace

bool is_numbered_header(std::string_view line) {
    if (line.empty() || std::string_view(",;\t").find(line[0]) == std::string_view::npos)
        return false;
    const RowFields fields = fields_of(line, line[0]);
    for (std::size_t column = 1; column < fields.size(); ++column)
        if (fields[column] != std::to_string(column - 1)) return false;
    return fields.size() > 1;
}

VectorFile read_vectors(const TextStream& stream, const std::vector<PortSpec>& ports,
                        const OtherColumns& others, const RowCheck& check, bool keep_reals) {
    return VectorReader(stream, ports, others, check, keep_reals).read();
}

} // namespace flmagen
