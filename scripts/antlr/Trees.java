import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.antlr.v4.Tool;
import org.antlr.v4.runtime.*;
import org.antlr.v4.runtime.tree.*;
import org.antlr.v4.tool.*;

/** Arguments: the start rule, the lexer's file, the parser's file, and inputs. Prints a line for each input. */
public class Trees {
    public static void main(String[] arguments) throws Exception {
        Grammar lexerGrammar = load(arguments[1], null);
        Grammar grammar = arguments[1].equals(arguments[2]) ? lexerGrammar : load(arguments[2], lexerGrammar);
        for (String file : List.of(arguments).subList(3, arguments.length)) {
            String text = Files.readString(Path.of(file));
            try {
                System.out.println(parse(lexerGrammar, grammar, arguments[0], text));
            } catch (RuntimeException | StackOverflowError error) {
                System.out.println("rejected");
            }
        }
    }

    static Grammar load(String file, Grammar lexer) {
        Tool tool = new Tool();
        tool.removeListeners();
        tool.addListener(new DefaultToolListener(tool) {
            @Override public void error(ANTLRMessage message) {}
            @Override public void warning(ANTLRMessage message) {}
        });
        tool.libDirectory = Path.of(file).getParent().toString();
        Grammar grammar = tool.createGrammar(tool.parseGrammar(file));
        grammar.fileName = file;
        if (lexer != null) {
            grammar = new Grammar(tool, grammar.ast) {
                @Override public void importTokensFromTokensFile() {}
            };
            grammar.fileName = file;
            org.antlr.v4.tool.GrammarTransformPipeline.setGrammarPtr(grammar, grammar.ast);
            grammar.importVocab(lexer);
        }
        tool.process(grammar, false);
        return grammar;
    }

    static String parse(Grammar lexerGrammar, Grammar grammar, String rule, String text) {
        BaseErrorListener failing = new BaseErrorListener() {
            @Override
            public void syntaxError(Recognizer<?, ?> r, Object s, int line, int column, String message, RecognitionException e) {
                throw new IllegalArgumentException(message);
            }
        };
        Lexer lexer = lexerGrammar.createLexerInterpreter(CharStreams.fromString(text));
        lexer.removeErrorListeners();
        lexer.addErrorListener(failing);
        CommonTokenStream tokens = new CommonTokenStream(lexer);
        ParserInterpreter parser = grammar.createParserInterpreter(tokens);
        parser.removeErrorListeners();
        parser.addErrorListener(failing);
        StringBuilder shown = new StringBuilder();
        show(parser.parse(grammar.getRule(rule).index), parser, shown);
        return tokens.LA(1) == Token.EOF ? shown.toString() : "rejected";
    }

    /** A rule is its name and its children in brackets, and a token is its length in characters. */
    static void show(ParseTree node, Parser parser, StringBuilder shown) {
        if (node instanceof RuleContext rule) {
            shown.append('(').append(parser.getRuleNames()[rule.getRuleIndex()]).append(' ');
            for (int index = 0; index < node.getChildCount(); index++) {
                show(node.getChild(index), parser, shown);
            }
            shown.append(')');
        } else if (node instanceof TerminalNode leaf && leaf.getSymbol().getType() != Token.EOF) {
            shown.append(leaf.getSymbol().getStopIndex() - leaf.getSymbol().getStartIndex() + 1).append(' ');
        }
    }
}
