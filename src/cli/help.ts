import { type AddHelpTextPosition, Command, type Help, type Option } from "commander";

/** Of the flags that belong to a topic, the short help shows these, where there is room. */
const MOST_NEEDED = ["capital", "capacity", "start", "end", "max-time", "max-stops", "avoid", "seconds"];
/** A command with no more flags than this shows them all. */
const FEW_FLAGS = 14;
const SHORT_EXAMPLES = 2;
const ALL = "all";

/** The first word of a flag's heading, such as "travel". */
function topicOf({ helpGroupHeading }: Option): string | undefined {
  return /^\w+/.exec(helpGroupHeading ?? "")?.[0].toLowerCase();
}

/** The word after `--help`. */
function askedTopic(): string | undefined {
  const at = process.argv.findIndex((word) => word === "--help" || word === "-h");
  return at < 0 ? undefined : process.argv[at + 1]?.toLowerCase();
}

/** Its `--help` shows the flags that most people need, and `--help TOPIC` the others. */
export class CommandWithTopics extends Command {
  override createCommand(name?: string): Command {
    return new CommandWithTopics(name);
  }

  private get topics(): string[] {
    if (this.options.length <= FEW_FLAGS) return [];
    return [...new Set(this.options.flatMap((option) => topicOf(option) ?? []))];
  }

  /** Nothing for the short help. */
  private get topic(): string | undefined {
    return this.topics.length === 0 ? ALL : [ALL, ...this.topics].find((topic) => topic === askedTopic());
  }

  private mostNeeded(options: readonly Option[]): Option[] {
    const own = options.filter((option) => !topicOf(option) || (option.name() === "ships" && this.name() === "fleet"));
    const common = MOST_NEEDED.flatMap((name) => options.filter((option) => option.name() === name && topicOf(option)));
    return own.length + common.length > FEW_FLAGS ? own : [...common, ...own];
  }

  override createHelp(): Help {
    const [help, { topic }] = [super.createHelp(), this];
    if (topic === ALL) return help;
    const listed = this.options.filter(({ hidden }) => !hidden);
    const shown = topic ? listed.filter((option) => topicOf(option) === topic) : this.mostNeeded(listed);
    help.visibleOptions = () => shown;
    if (topic) help.visibleArguments = () => [];
    else help.groupItems = (_, visible) => new Map(visible.length > 0 ? [["Options:", visible]] : []);
    return help;
  }

  /** The text after the flags begins with a line "Examples:". The short help has the first examples, and the topics. */
  override addHelpText(position: AddHelpTextPosition, text: unknown): this {
    return super.addHelpText(position, () => {
      if (this.topic) return this.topic === ALL ? String(text) : "";
      const examples = String(text).split("\n", 2 + SHORT_EXAMPLES);
      return `${examples.join("\n")}\n\nMore flags: dtp ${this.name()} --help TOPIC\nTopics: ${[...this.topics, ALL].join(", ")}`;
    });
  }
}
