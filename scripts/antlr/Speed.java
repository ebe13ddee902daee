import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.*;

/** usage: Speed LEXER PARSER RULE FILE... Prints the seconds that one pass over the files takes, for each of five rounds. */
public class Speed {
    static final long ROUND_NANOS = 400_000_000L;
    static final int WARMING_ROUNDS = 10;

    public static void main(String[] arguments) throws Exception {
        List<String> texts = new ArrayList<>();
        for (int at = 3; at < arguments.length; at++) texts.add(Files.readString(Path.of(arguments[at])));
        Lexer lexer = (Lexer) Class.forName(arguments[0]).getConstructor(CharStream.class).newInstance(CharStreams.fromString(""));
        Parser parser = (Parser) Class.forName(arguments[1]).getConstructor(TokenStream.class).newInstance(new CommonTokenStream(lexer));
        Method rule = parser.getClass().getMethod(arguments[2]);
        for (int round = -WARMING_ROUNDS; round < 5; round++) {
            long start = System.nanoTime();
            long passes = 0;
            for (; System.nanoTime() - start < ROUND_NANOS; passes++) {
                for (String text : texts) {
                    lexer.setInputStream(CharStreams.fromString(text));
                    parser.setTokenStream(new CommonTokenStream(lexer));
                    rule.invoke(parser);
                    if (parser.getNumberOfSyntaxErrors() > 0) throw new IllegalStateException("a syntax error");
                }
            }
            if (round >= 0) System.out.println((System.nanoTime() - start) / 1e9 / passes);
        }
    }
}
