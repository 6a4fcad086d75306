import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.ParseCancellationException;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.*;

/**
 * Runs ANTLR's interpreter, which takes every predicate to be true and runs no action.
 *
 * <p>Each line of the file that it is given is `grammar PATH RULE` or `input PATH`, with tabs between
 * the words. For each input it prints a line: the tree as pwd-parser prints one, or `rejected`.
 */
public class Oracle {
    static class Refuser extends BaseErrorListener {
        @Override
        public void syntaxError(Recognizer<?, ?> by, Object at, int line, int column, String message, RecognitionException cause) {
            throw new ParseCancellationException(message);
        }
    }

    /** Reads a `tokenVocab` from its grammar, since no `.tokens` file has been generated. */
    static Grammar load(Path path) {
        Tool tool = new Tool();
        tool.libDirectory = path.getParent().toString();
        tool.removeListeners();
        tool.addListener(new DefaultToolListener(tool) {
            @Override
            public void warning(ANTLRMessage message) {}
        });
        var ast = tool.parseGrammar(path.toString());
        String vocabulary = ast.getOptionString("tokenVocab");
        LexerGrammar lexer = vocabulary == null ? null : (LexerGrammar) load(path.resolveSibling(vocabulary + ".g4"));
        Grammar grammar = lexer == null ? tool.createGrammar(ast) : new Grammar(tool, ast) {
            @Override
            public void importTokensFromTokensFile() {
                importVocab(lexer);
            }
        };
        GrammarTransformPipeline.setGrammarPtr(grammar, ast);
        grammar.fileName = path.toString();
        tool.process(grammar, false);
        if (tool.getNumErrors() > 0) throw new IllegalStateException("ANTLR refuses " + path);
        if (lexer != null) grammar.implicitLexer = lexer;
        return grammar;
    }

    static void print(ParseTree tree, String[] names, StringBuilder out) {
        if (tree instanceof TerminalNode leaf) {
            if (leaf.getSymbol().getType() == Token.EOF) return;
            out.append(" \"");
            for (char it : leaf.getText().toCharArray()) {
                int index = "\"\\\n\r\t\b\f".indexOf(it);
                if (index >= 0) out.append('\\').append("\"\\nrtbf".charAt(index));
                else if (it < ' ') out.append(String.format("\\u%04x", (int) it));
                else out.append(it);
            }
            out.append('"');
            return;
        }
        out.append(" (").append(names[((RuleContext) tree).getRuleIndex()]);
        for (int index = 0; index < tree.getChildCount(); index++) print(tree.getChild(index), names, out);
        out.append(')');
    }

    static String parse(Lexer lexer, ParserInterpreter parser, int rule, String text) {
        try {
            lexer.setInputStream(CharStreams.fromString(text));
            lexer._modeStack.clear();
            CommonTokenStream tokens = new CommonTokenStream(lexer);
            tokens.fill();
            // ANTLR loses the text of a `more` that the input ends in, where we report it.
            if (tokens.get(tokens.size() - 1).getStartIndex() < lexer.getInputStream().size()) return "rejected";
            parser.setTokenStream(tokens);
            ParseTree tree = parser.parse(rule);
            // A start rule with no EOF stops where it likes, but we read the whole text.
            if (tokens.LA(1) != Token.EOF) return "rejected";
            StringBuilder out = new StringBuilder();
            print(tree, parser.getRuleNames(), out);
            return out.substring(1);
        } catch (ParseCancellationException | EmptyStackException failure) {
            return "rejected";
        }
    }

    static void run(List<String> lines) throws IOException {
        PrintStream out = new PrintStream(new BufferedOutputStream(System.out), false, StandardCharsets.UTF_8);
        Grammar grammar = null;
        Lexer lexer = null;
        ParserInterpreter parser = null;
        int rule = 0;
        for (String line : lines) {
            String[] words = line.split("\t");
            if (words[0].equals("input")) {
                String answer = parse(lexer, parser, rule, Files.readString(Path.of(words[1])));
                out.println(answer);
                parser = fresh(parser);
                continue;
            }
            grammar = load(Path.of(words[1]));
            lexer = grammar.implicitLexer.createLexerInterpreter(CharStreams.fromString(""));
            lexer.removeErrorListeners();
            lexer.addErrorListener(new Refuser());
            parser = fresh(grammar.createParserInterpreter(new CommonTokenStream(lexer)));
            rule = grammar.getRule(words[2]).index;
        }
        out.flush();
    }

    /** A parser that has failed keeps a part of its stack. This one keeps only what it has learnt. */
    static ParserInterpreter fresh(ParserInterpreter old) {
        var parser = new ParserInterpreter("", old.getVocabulary(), List.of(old.getRuleNames()), old.getATN(), old.getTokenStream());
        var known = old.getInterpreter();
        parser.setInterpreter(new org.antlr.v4.runtime.atn.ParserATNSimulator(parser, old.getATN(), known.decisionToDFA, known.getSharedContextCache()));
        parser.getInterpreter().setPredictionMode(PredictionMode.LL);
        parser.removeErrorListeners();
        parser.addErrorListener(new Refuser());
        return parser;
    }

    public static void main(String[] arguments) throws IOException {
        run(Files.readAllLines(Path.of(arguments[0])));
    }
}
