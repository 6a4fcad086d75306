import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.antlr.v4.runtime.*;

/** For each line of its input, parses the files that its arguments name, and prints the errors' count. */
public class Race {
    public static void main(String[] paths) throws IOException {
        List<String> texts = new ArrayList<>();
        for (String path : paths) texts.add(Files.readString(Path.of(path)));
        BufferedReader orders = new BufferedReader(new InputStreamReader(System.in));
        while (orders.readLine() != null) {
            int errors = 0;
            for (String text : texts) {
                Lexer lexer = new PostgreSQLLexer(CharStreams.fromString(text));
                PostgreSQLParser parser = new PostgreSQLParser(new CommonTokenStream(lexer));
                parser.root();
                errors += parser.getNumberOfSyntaxErrors();
            }
            System.out.println(errors);
        }
    }
}
